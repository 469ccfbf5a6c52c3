using System.ComponentModel.DataAnnotations;
using System.Reflection;

namespace EfxPo.Grpc.Settings;

/// <summary>The server cannot start as it is configured. The message says which setting to mend.</summary>
internal sealed class SettingsException(string message) : Exception(message);

/// <summary>Reads the settings once, at start, and refuses any that are misspelt or out of range.</summary>
internal static class SettingsReader
{
    public static ServerSettings Read(IConfiguration configuration)
    {
        var settings = new ServerSettings();
        IConfigurationSection section = configuration.GetSection(ServerSettings.Section);
        try
        {
            section.Bind(settings);
        }
        catch (InvalidOperationException unreadable)
        {
            throw new SettingsException(unreadable.Message);
        }

        List<string> problems = [.. FindProblems(settings, section)];
        if (settings.Limits.MaxBytesInFlight > LimitSettings.HeapLimit / 4 * 3)
        {
            problems.Add($"EfxPo:Limits:MaxBytesInFlight is {settings.Limits.MaxBytesInFlight}: it must be at most "
                + $"three quarters of the {LimitSettings.HeapLimit} bytes that the heap may use here");
        }

        return problems.Count == 0 ? settings : throw new SettingsException(string.Join('\n', problems));
    }

    /// <summary>Reads a file that a setting names.</summary>
    public static string ReadFile(string setting, string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new SettingsException($"{setting} cannot be read: {fault.Message}");
        }
    }

    private static IEnumerable<string> FindProblems(object group, IConfigurationSection section)
    {
        PropertyInfo[] properties = group.GetType().GetProperties(BindingFlags.Instance | BindingFlags.Public);
        foreach (IConfigurationSection given in section.GetChildren())
        {
            PropertyInfo? property =
                properties.FirstOrDefault(p => p.Name.Equals(given.Key, StringComparison.OrdinalIgnoreCase));
            if (property is null)
            {
                yield return $"{given.Path} is not a setting: {section.Path} has "
                    + string.Join(", ", properties.Select(p => p.Name));
            }
            else if (!property.CanWrite && !string.IsNullOrEmpty(given.Value))
            {
                // The binder would drop the value in silence, which for a key would leave the server open.
                yield return $"{given.Path} takes no value of its own: set its members, such as {given.Path}:"
                    + (IsGroup(property) ? property.PropertyType.GetProperties()[0].Name : "0");
            }
            else
            {
                foreach (string problem in FindProblems(property, property.GetValue(group), given))
                {
                    yield return problem;
                }
            }
        }
    }

    private static IEnumerable<string> FindProblems(
        PropertyInfo property, object? value, IConfigurationSection given) =>
        IsGroup(property)
            ? FindProblems(value!, given)
            : property.GetCustomAttributes<ValidationAttribute>()
                .Where(rule => !rule.IsValid(value))
                .Select(rule => $"{given.Path} is {given.Value}: " + (rule is RangeAttribute range
                    ? $"it must be from {range.Minimum} to {range.Maximum}"
                    : rule.FormatErrorMessage(given.Path)));

    private static bool IsGroup(PropertyInfo property) =>
        property.PropertyType.Namespace == typeof(ServerSettings).Namespace;
}
