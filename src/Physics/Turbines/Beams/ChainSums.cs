using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;
using PerBlade = System.Runtime.Intrinsics.Vector128<float>;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>Running sums along chains, in place: down the rows of all stretches at once, each starting from those before it.</summary>
/// <param name="rowBytes">From a field in one row to the same field in the next.</param>
internal sealed class ChainSums(ChainModel model, int rowBytes)
{
    private readonly Blocks<Lane3Field> work = new(2);
    private readonly int rows = model.Rows, blades = model.Blades.Length, lanes = model.Stretches * model.Blades.Length;

    /// <summary>Replaces each link's value by the sum of a start and of the values up to that link.</summary>
    [MethodImpl(Kernel)]
    public void Outwards(ref Lane3Field first, BladeTriple start)
    {
        Total(ref first);
        for (int lane = 0; lane < lanes; lane += blades)
        {
            Carry(ref start, lane);
        }

        Run(ref first, rowBytes);
    }

    /// <summary>Replaces each link's value by the sum from that link to the tip. Returns each blade's whole sum.</summary>
    [MethodImpl(Kernel)]
    public BladeTriple Inwards(ref Lane3Field first)
    {
        Total(ref first);
        BladeTriple sum = default;
        for (int lane = lanes - blades; lane >= 0; lane -= blades)
        {
            Carry(ref sum, lane);
        }

        Run(ref Unsafe.AddByteOffset(ref first, (rows - 1) * rowBytes), -rowBytes);
        return sum;
    }

    /// <summary>The sum over each blade's stretches.</summary>
    [MethodImpl(Inline)]
    public PerBlade Across(ref LaneField field)
    {
        PerBlade sum = default;
        for (int lane = 0; lane < lanes; lane += blades)
        {
            sum += Vector128.LoadUnsafe(ref field.At(lane));
        }

        return sum & model.IsBlade;
    }

    /// <summary>Writes one value for each blade to neighbouring lanes, and leaves the lanes after them alone.</summary>
    [MethodImpl(Inline)]
    public static void Store(PerBlade values, ref float first, int blades)
    {
        first = values.ToScalar();
        if (blades > 1)
        {
            Unsafe.Add(ref first, 1) = values[1];
        }

        if (blades > 2)
        {
            Unsafe.Add(ref first, 2) = values[2];
        }
    }

    /// <summary>Notes the sum as a stretch's start, and adds that stretch's total to it.</summary>
    [MethodImpl(Inline)]
    private void Carry(ref BladeTriple sum, int lane)
    {
        ref Lane3Field totals = ref work[0], starts = ref work[1];
        Store(sum.X, ref starts.X.At(lane), blades);
        Store(sum.Y, ref starts.Y.At(lane), blades);
        Store(sum.Z, ref starts.Z.At(lane), blades);
        sum.X += Vector128.LoadUnsafe(ref totals.X.At(lane)) & model.IsBlade;
        sum.Y += Vector128.LoadUnsafe(ref totals.Y.At(lane)) & model.IsBlade;
        sum.Z += Vector128.LoadUnsafe(ref totals.Z.At(lane)) & model.IsBlade;
    }

    [MethodImpl(Inline)]
    private void Total(ref Lane3Field first)
    {
        for (nint part = 0; part < Lane.Parts; part++)
        {
            Lane3 sum = default;
            for (nint row = 0; row < rows; row++)
            {
                sum += Part(ref Unsafe.AddByteOffset(ref first, row * rowBytes), part);
            }

            Part(ref work[0], part).Value = sum;
        }
    }

    [MethodImpl(Inline)]
    private void Run(ref Lane3Field first, nint step)
    {
        for (nint part = 0; part < Lane.Parts; part++)
        {
            Lane3 sum = Part(ref work[1], part);
            for (nint row = 0; row < rows; row++)
            {
                ref Lane3Field field = ref Part(ref Unsafe.AddByteOffset(ref first, row * step), part);
                sum += field;
                field.Value = sum;
            }
        }
    }
}
