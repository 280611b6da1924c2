using ClusterFarm.Formats;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Tests.Rank.Studies;

/// <summary>
/// Takes the place of the built-in turbine. Its power is 100 kW for each m/s, and its flapwise load a sine of 0.5 Hz whose range is
/// 200 kN m for each m/s. Turbines other than the first fail in a wind above a limit.
/// </summary>
internal sealed class StandInDeck(TurbineDeck real, double limit) : TurbineDeck
{
    public override double TimeStep => real.TimeStep;

    public override Location TimeStepLocation => real.TimeStepLocation;

    public override TurbineEnvelope Envelope => real.Envelope;

    public override double Cost => 1;

    public static SetupOptions In(SetupOptions setup, double limit = double.MaxValue) => setup with
    {
        Turbine = null,
        Diameter = null,
        HubHeight = null,
        Physics = default,
        Intensity = 0,
        Shear = 0,
        ReadTurbine = (path, namedAt, release, problems) =>
            new StandInDeck(TurbineDeckReader.Read(path, namedAt, release, problems)!, limit),
    };

    public override ITurbine Create(TurbineSite site) => new Machine(TimeStep, site.Number > 1 ? limit : double.MaxValue);

    private sealed class Machine(double timeStep, double limit) : ITurbine
    {
        private const int StepsPerDiskStep = 100;

        private readonly CurveTurbine disk =
            new(new(120, 90, [new(0, 0, 0.5), new(50, 5e6, 0.5)]) { TimeStep = StepsPerDiskStep * timeStep });
        private Func<float> speed = () => 0;
        private long step;

        public void Start(ITurbineWind wind)
        {
            disk.Start(wind);
            speed = disk.FindChannel("RtVAvgxh")!.Read;
        }

        public void Advance(int steps, ITurbineWind wind)
        {
            disk.Advance((int)((step + steps) / StepsPerDiskStep - step / StepsPerDiskStep), wind);
            step += steps;
            if (step * timeStep > 10 && speed() > limit)
            {
                throw new ModelFailureException("=too much wind");
            }
        }

        public TurbineChannel? FindChannel(string name) => name == "B1RootMyr"
            ? new("N-m", () => (float)(100e3 * speed() * double.SinPi(step * timeStep)))
            : disk.FindChannel(name);

        public void ReadRotor(RotorState destination) => disk.ReadRotor(destination);

        public string? Refusal(in TurbineCommand command) => disk.Refusal(command);

        public void Command(in TurbineCommand command) => disk.Command(command);

        public void Sync(StateArchive archive) => disk.Sync(archive);

        public void Dispose() => disk.Dispose();
    }
}
