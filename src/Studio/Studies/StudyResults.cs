namespace ClusterFarm.Studio.Studies;

/// <summary>
/// All that a study has found: the source of its tables and its page. A figure that a failed case would have been part of is NaN, so
/// that no total passes for whole. Nothing here depends on the clock, the folder or the number of ranks.
/// </summary>
/// <param name="Title">One line that describes the farm.</param>
/// <param name="Settings">How it was simulated, as pairs of a name and a value.</param>
/// <param name="Energy">The whole farm's.</param>
/// <param name="Directions">The simulated directions, in rising order.</param>
/// <param name="Cases">Every simulation of the farm, failed or not, but for the trials of a search for yaw offsets.</param>
/// <param name="Failures">What failed and why, one line each.</param>
/// <param name="Notes">How the inputs were read, and what limits the results.</param>
public sealed record StudyResults(
    string Title,
    IReadOnlyList<(string Name, string Value)> Settings,
    AnnualEnergy Energy,
    IReadOnlyList<TurbineYear> Turbines,
    IReadOnlyList<DirectionYear> Directions,
    IReadOnlyList<CaseSummary> Cases,
    IReadOnlyList<string> Failures,
    IReadOnlyList<string> Notes)
{
    /// <summary>The lower edges (m/s) of the bands of <see cref="DirectionYear.Bands"/>. The last band has no upper edge.</summary>
    public static IReadOnlyList<double> SpeedBands { get; } = [0, 4, 8, 12, 16, 20];

    /// <summary>The loads whose fatigue is given; none if every turbine is only curves.</summary>
    public IReadOnlyList<FatigueChannel> Loads { get; init; } = [];

    /// <summary>What steering gains and costs; null unless it was asked for.</summary>
    public Steering? Steering { get; init; }
}

/// <summary>A mean over the seeds, and its standard error: NaN with one seed, and 0 in a steady wind.</summary>
public readonly record struct Estimate(double Value, double Error);

/// <summary>Energy in a year of 8,760 hours (GWh).</summary>
/// <param name="Gross">Without wakes, and facing the wind.</param>
/// <param name="Net">With wakes.</param>
public readonly record struct AnnualEnergy(double Gross, Estimate Net)
{
    /// <summary>The share of the gross energy that is lost, from 0 to 1; NaN if there is no gross energy.</summary>
    public Estimate WakeLoss => new(1 - Net.Value / Gross, Net.Error / Gross);
}

/// <summary>A load whose cycles are counted.</summary>
/// <param name="Name">Its channel, such as RootMyb1.</param>
/// <param name="Meaning">The same in words.</param>
/// <param name="Exponent">The Wöhler exponent.</param>
public sealed record FatigueChannel(string Name, string Meaning, string Unit, int Exponent);

/// <summary>One turbine's year.</summary>
/// <param name="Name">The user's text.</param>
/// <param name="East">Its place on the map (m); likewise <paramref name="North"/>.</param>
/// <param name="Loads">
/// For each of <see cref="StudyResults.Loads"/>, the range of the 1-Hz load that does the lifetime's damage; NaN if it lacks the channel.
/// </param>
/// <param name="FreeLoads">The same without wakes.</param>
public sealed record TurbineYear(
    string Name, double East, double North, double Diameter, AnnualEnergy Energy, IReadOnlyList<Estimate> Loads,
    IReadOnlyList<double> FreeLoads);

/// <summary>The part of the year with wind from one direction.</summary>
/// <param name="Direction">Where the wind comes from, clockwise from north (deg).</param>
/// <param name="Width">The sector that it stands for (deg); 0 if only for itself.</param>
/// <param name="Bands">Its share of the year in each of <see cref="StudyResults.SpeedBands"/>.</param>
/// <param name="Energy">The whole farm's.</param>
/// <param name="Turbines">Each turbine's.</param>
public sealed record DirectionYear(
    double Direction, double Width, IReadOnlyList<double> Bands, AnnualEnergy Energy, IReadOnlyList<AnnualEnergy> Turbines)
{
    /// <summary>Its share of the year.</summary>
    public double Frequency => Bands.Sum();
}

/// <summary>One simulation of the farm.</summary>
/// <param name="Name">What <c>--write-case</c> calls it.</param>
/// <param name="Speed">The mean wind at hub height (m/s).</param>
/// <param name="IsSteered">Whether the turbines had the offsets of the yaw table.</param>
/// <param name="Start">The time after which it is averaged (s), up to <paramref name="End"/>.</param>
/// <param name="Powers">Each turbine's mean power (kW).</param>
/// <param name="FreePower">The farm's mean power in the same wind without wakes (kW).</param>
/// <param name="Failure">Why it failed; null if it did not.</param>
public sealed record CaseSummary(
    string Name, double Direction, double Speed, double Intensity, int Seed, bool IsSteered, double Start, double End,
    IReadOnlyList<double> Powers, double FreePower, string? Failure)
{
    /// <summary>The farm's mean power (kW).</summary>
    public double Power => Powers.Sum();
}

/// <summary>A table of yaw offsets, with its effects as measured on seeds that the search did not see.</summary>
/// <param name="Seeds">Those seeds; none in a steady wind.</param>
/// <param name="Gain">The farm's gain in a year (GWh).</param>
/// <param name="Turbines">The effect on each turbine's year: its gain in GWh, and its lifetime loads.</param>
/// <param name="Table">A row for each simulated direction and speed.</param>
public sealed record Steering(IReadOnlyList<int> Seeds, Estimate Gain, IReadOnlyList<SteeringEffect> Turbines, IReadOnlyList<YawRow> Table);

/// <summary>What steering does to one turbine.</summary>
/// <param name="Gain">In GWh for a year, and in kW for a row of the table.</param>
/// <param name="LoadChanges">For each of <see cref="StudyResults.Loads"/>, the equivalent load over that without steering, less 1.</param>
public sealed record SteeringEffect(Estimate Gain, IReadOnlyList<double> LoadChanges);

/// <summary>The offsets for one wind.</summary>
/// <param name="Offsets">Each turbine's, from the wind, anticlockwise from above (deg).</param>
/// <param name="Gain">The farm's power over that without steering, less 1.</param>
public sealed record YawRow(
    double Direction, double Speed, IReadOnlyList<double> Offsets, Estimate Gain, IReadOnlyList<SteeringEffect> Turbines);
