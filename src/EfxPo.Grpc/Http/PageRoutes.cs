using Microsoft.AspNetCore.StaticFiles;

namespace EfxPo.Grpc.Http;

/// <summary>Serves the files of Page/ from the assembly. They hold no data, and need no key.</summary>
internal static class PageRoutes
{
    private const string Folder = "page/";

    // The page's own files and the routes beside it, and no way to turn text into markup or script.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        + "require-trusted-types-for 'script'; trusted-types 'none'";

    public static void MapPage(this IEndpointRouteBuilder routes)
    {
        var types = new FileExtensionContentTypeProvider();
        foreach (string name in typeof(PageRoutes).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal)))
        {
            string type = $"{types.Mappings[Path.GetExtension(name)]}; charset=utf-8";
            routes.MapMethods(name == $"{Folder}index.html" ? "/" : name, ["GET", "HEAD"], (HttpResponse response) =>
            {
                response.Headers.ContentSecurityPolicy = Policy;
                response.Headers.XContentTypeOptions = "nosniff";
                response.Headers.CacheControl = "no-cache";
                return Results.Stream(typeof(PageRoutes).Assembly.GetManifestResourceStream(name)!, type);
            });
        }
    }
}
