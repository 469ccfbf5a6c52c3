namespace EfxPo.Tracing;

/// <summary>The names of a solve's phases, which are also those of their spans.</summary>
internal static class Phases
{
    public const string Preprocess = "efxpo.preprocess";
    public const string CheckExtremes = "efxpo.check_extremes";
    public const string SearchT = "efxpo.search_t";
    public const string SearchK = "efxpo.search_k";
    public const string Reallocate = "efxpo.reallocate";
    public const string LineUp = "efxpo.line_up";
    public const string SearchStations = "efxpo.search_stations";
    public const string SearchPrice = "efxpo.search_price";
    public const string Settle = "efxpo.settle";
    public const string Anchor = "efxpo.anchor";
    public const string Exchange = "efxpo.exchange";
    public const string SearchFairer = "efxpo.search_fairer";
    public const string Bargain = "efxpo.bargain";
    public const string Grade = "efxpo.grade";
    public const string Check = "efxpo.check";
    public const string Encode = "efxpo.encode";
}
