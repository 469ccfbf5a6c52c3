using System.ComponentModel.DataAnnotations;

namespace EfxPo.Grpc.Settings;

/// <summary>A duration under a day. The bound catches a bare "30", which .NET reads as thirty days.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class DurationAttribute : ValidationAttribute
{
    public double LeastSeconds { get; set; } = 0.001;

    public override bool IsValid(object? value) =>
        value is TimeSpan duration && duration.TotalSeconds >= LeastSeconds && duration.TotalDays < 1;

    public override string FormatErrorMessage(string name) =>
        $"it must be written as hh:mm:ss, from {TimeSpan.FromSeconds(LeastSeconds)} to 23:59:59";
}
