namespace EfxPo.Reports.Auditing;

/// <summary>What an audit checks, in the order in which it is told.</summary>
internal enum Property
{
    WithinBounds,
    Complete,
    EnvyFree,
    Efx,
    Ef1,
    Balanced,
    Proportional,
    ParetoOptimal,
    FractionallyParetoOptimal,
}
