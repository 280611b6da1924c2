using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;

namespace ClusterFarm.Studio.Studies;

/// <summary>The words that go with a study's figures. They name no folder, so results are the same wherever they are made.</summary>
internal static class StudyNotes
{
    private const int MostWarnings = 20;

    public static (string Name, string Value)[] Settings(StudyPlan plan)
    {
        var (setup, sample) = (plan.Farm.Setup, plan.Sample.Deck);
        Condition[] winds = [.. plan.Winds.SelectMany(own => own)];
        return
        [
            ("Program", $"ClusterFarm {StudyInputs.Version}"),
            ("Physics", setup.Physics.Name()),
            ("Wakes", $"{sample.Wakes.Model.Name}, ending after {plan.Farm.Decks.WakeLength:0} m"
                + (plan.Farm.Decks.AddsTurbulence ? ", with added turbulence" : "")),
            ("Cases", plan.Scope),
            ("Simulated speeds (m/s)", string.Join(", ", winds.Select(wind => wind.Speed).Distinct().Order())),
            ("Turbulence intensity", Range(winds.Select(wind => wind.Intensity), "0.####")),
            ("Shear exponent", $"{setup.Shear}, from a height of {plan.Farm.Fleet.ReferenceHeight} m"),
            ("Averaging period (s)", Range(winds.Select(plan.Period).Select(period => period.End - period.Start), "0")),
            ("Grid spacing (m)", $"{sample.Domain.Spacing.Y:G3} in the farm, {sample.Turbines[0].Box.Spacing.Y:G3} at the rotors"),
        ];
    }

    /// <param name="jobs">Each job's name, and what its turbines had to say.</param>
    public static string[] Of(StudyPlan plan, IEnumerable<Problem> warnings, IEnumerable<(string Name, string[] Warnings)> jobs)
    {
        var (cutIn, cutOut) = plan.Options.Range;
        string[] said =
        [
            .. warnings.Select(warning => $"{warning.Where with { File = Path.GetFileName(warning.Where.File) }}: {warning.Message}"),
            .. jobs.SelectMany(job => job.Warnings.Select(text => (job.Name, Text: text))).GroupBy(warning => warning.Text)
                .Select(same => $"{same.First().Name}{(same.Count() > 1 ? $" and {same.Count() - 1} more" : "")}: {same.Key}"),
        ];
        string?[] notes =
        [
            plan.Climate.Account + ".",
            "Gross energy is each turbine's power curve in the mean wind at its hub. Net energy is that times the simulated ratio of its "
                + "power with wakes to its power without them. Availability and electrical losses are not included.",
            plan.IsSteady ? "The wind is steady, so wakes do not meander and seeds make no difference."
                : plan.Seeds.Length == 1 ? "One seed gives no uncertainty; use --seeds 2 or more."
                : $"Uncertainties are standard errors from {plan.Seeds.Length} seeds, without those of the models and the rose.",
            plan.Farm.HasBlades
                ? $"Turbines with blades run from {cutIn} to {cutOut} m/s, and their power curves come from runs in steady wind. "
                    + "Lifetime loads count production only: no idling, starts, stops or faults, and no cycles longer than a case."
                : null,
            .. plan.Options.Rose.Notes.Where(note => !note.StartsWith(' ')),
            .. said.Take(MostWarnings),
            said.Length > MostWarnings ? $"... and {said.Length - MostWarnings} more warnings" : null,
        ];
        return [.. notes.OfType<string>().Select(note => StudyInputs.NamedFiles(plan.Options)
            .Aggregate(note, (text, path) => text.Replace(path, Path.GetFileName(path))))];
    }

    private static string Range(IEnumerable<double> values, string format) => string.Join(
        " to ", new[] { values.DefaultIfEmpty().Min(), values.DefaultIfEmpty().Max() }.Select(value => value.ToString(format)).Distinct());
}
