using System.Numerics;

namespace ClusterFarm.Physics.Turbines.Control;

/// <summary>What a controller library asks of the brake.</summary>
internal enum BrakeDemand
{
    Released = 0,

    /// <summary>The deck's torque, reached in the deck's time.</summary>
    Applied = 1,

    /// <summary>A torque of the library's own.</summary>
    Torque = 16,
}

/// <summary>A controller library's answer to one call (rad, rad/s, N·m).</summary>
/// <param name="YawMoment">The moment that replaces the yaw spring's, if it gives one.</param>
/// <param name="BrakeTorque">What it gives with <see cref="BrakeDemand.Torque"/>, and otherwise 0.</param>
internal readonly record struct LibraryDemands(
    Vector3 Pitch, bool IsGenerating, float Torque, float YawRate, float? YawMoment, BrakeDemand Brake, float BrakeTorque, Vector3 Aerofoil)
{
    private const int YawByRate = 0, YawByTorque = 4;

    /// <summary>Reads the records that ServoDyn reads. One that cannot be obeyed is a model failure.</summary>
    /// <param name="title">What messages call the library.</param>
    public static LibraryDemands Read(ReadOnlySpan<float> records, ControlParameters control, string title)
    {
        Answer answer = new(records, title);
        float contactor = answer.Switch(SwapRecord.Contactor), brake = answer.Switch(SwapRecord.Brake);
        float yaw = answer[SwapRecord.YawControl];
        answer.Require(contactor is 0 or 1, SwapRecord.Contactor, "the generator contactor", "0 (off) or 1 (on)");
        answer.Require(
            brake is (int)BrakeDemand.Released or (int)BrakeDemand.Applied or (int)BrakeDemand.Torque, SwapRecord.Brake,
            "the shaft brake", "0 (off), 1 (on) or 16 (the torque in record 107)");
        answer.Require(answer.Switch(SwapRecord.PitchOverride) == 0, SwapRecord.PitchOverride, "the pitch override", "0");
        answer.Require(answer.Switch(SwapRecord.TorqueOverride) == 0, SwapRecord.TorqueOverride, "the torque override", "0");
        answer.Require(
            !(answer.Switch(SwapRecord.LoggingChannels) > SwapRecord.MostLoggingChannels), SwapRecord.LoggingChannels,
            "the number of logging channels", "at most the room in record 62");
        answer.Require(
            yaw is YawByRate or YawByTorque, SwapRecord.YawControl, "the kind of yaw control",
            "0 (the rate in record 48) or 4 (the torque in record 41)");

        return new(
            control.Library!.IndividualPitch
                ? answer.OfBlades(SwapRecord.BladePitch, control.Blades, "a blade's pitch")
                : new(answer.Finite(SwapRecord.CollectivePitch, "the collective pitch")),
            contactor != 0,
            answer.Finite(SwapRecord.GeneratorTorque, "the generator torque"),
            answer.Finite(SwapRecord.YawRate, "the yaw rate"),
            yaw == YawByTorque ? answer.Finite(SwapRecord.YawTorque, "the yaw torque") : null,
            (BrakeDemand)(int)brake,
            brake == (int)BrakeDemand.Torque ? Math.Abs(answer.Finite(SwapRecord.BrakeTorque, "the brake torque")) : 0,
            control.Aerofoils is { FromLibrary: true }
                ? answer.OfBlades(SwapRecord.Aerofoil, control.Blades, "an aerofoil command")
                : default);
    }

    private readonly ref struct Answer(ReadOnlySpan<float> records, string title)
    {
        private readonly ReadOnlySpan<float> records = records;

        public float this[int record] => records[record - 1];

        /// <summary>ServoDyn takes a switch as the nearest whole number.</summary>
        public float Switch(int record) => MathF.Round(this[record], MidpointRounding.AwayFromZero);

        public float Finite(int record, string meaning)
        {
            Require(float.IsFinite(this[record]), record, meaning, "a finite number");
            return this[record];
        }

        public Vector3 OfBlades(int first, int blades, string meaning) =>
            new(Finite(first, meaning), Finite(first + 1, meaning), blades > 2 ? Finite(first + 2, meaning) : 0);

        public void Require(bool condition, int record, string meaning, string allowed)
        {
            if (!condition)
            {
                throw Refusal(record, meaning, allowed);
            }
        }

        private ModelFailureException Refusal(int record, string meaning, string allowed) =>
            new($"{title} set record {record}, {meaning}, to {this[record]}; it must be {allowed}");
    }
}
