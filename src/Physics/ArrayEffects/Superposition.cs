using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// The running sums of equations 4.243 and 4.244 for one patch: root-sum-square along the wakes' mean normal, a vector sum across it.
/// That normal is known only at the end, so the squares are summed as the tensor Σ W Wᵀ.
/// </summary>
internal unsafe struct Superposition
{
    private const float NegligibleSquare = 3.6e-11f;

    // Σ W
    private Vector512<float> sumX;
    private Vector512<float> sumY;
    private Vector512<float> sumZ;

    // Σ |u| x̂
    private Vector512<float> normalX;
    private Vector512<float> normalY;
    private Vector512<float> normalZ;

    // Σ W Wᵀ
    private Vector512<float> xx;
    private Vector512<float> xy;
    private Vector512<float> xz;
    private Vector512<float> yy;
    private Vector512<float> yz;
    private Vector512<float> zz;
    private Vector512<float> squaredAmplitude;

    /// <summary>The number of the last turbine that acted on each node.</summary>
    private Vector512<int> lastTurbine;

    /// <summary>Empties the sums, without the call that clearing a struct of this size would compile to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        sumX = sumY = sumZ = normalX = normalY = normalZ = xx = xy = xz = yy = yz = zz = squaredAmplitude = Vector512<float>.Zero;
        lastTurbine = Vector512<int>.Zero;
    }

    /// <summary>Adds one volume's deficit.</summary>
    /// <param name="soleTurbine">Above 0, the number of a turbine whose wake may act on a node only once.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Patch* patch, int soleTurbine, bool hasAmplitude)
    {
        var inside = patch->Inside;
        if (soleTurbine > 0)
        {
            inside = Vector512.AndNot(inside, Vector512.Equals(lastTurbine, Vector512.Create(soleTurbine)).AsSingle());
            lastTurbine = Vector512.ConditionalSelect(inside.AsInt32(), Vector512.Create(soleTurbine), lastTurbine);
        }

        Vector512<float> a = patch->NormalX, b = patch->NormalY, c = patch->NormalZ, u = patch->Axial & inside;
        Vector512<float> v = (patch->Lateral & inside) * patch->InverseHorizontal,
            w = (patch->Vertical & inside) * patch->InverseHorizontal;
        var level = u - w * c;
        Vector512<float> x = level * a - v * b, y = Fma(level, b, v * a), z = Fma(u, c, w * Fma(a, a, b * b));
        var weight = Vector512.Abs(u);
        (sumX, sumY, sumZ) = (sumX + x, sumY + y, sumZ + z);
        (normalX, normalY, normalZ) = (Fma(weight, a, normalX), Fma(weight, b, normalY), Fma(weight, c, normalZ));
        (xx, xy, xz) = (Fma(x, x, xx), Fma(x, y, xy), Fma(x, z, xz));
        (yy, yz, zz) = (Fma(y, y, yy), Fma(y, z, yz), Fma(z, z, zz));
        if (hasAmplitude)
        {
            var amplitude = patch->Amplitude & inside;
            squaredAmplitude = Fma(amplitude, amplitude, squaredAmplitude);
        }
    }

    /// <summary>Writes the merged deficit and the amplitude of each node, as four columns of four nodes that lie a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Resolve(float* destination, int stride)
    {
        var square = Fma(normalX, normalX, Fma(normalY, normalY, normalZ * normalZ));
        var scale = Vector512.GreaterThan(square, All(NegligibleSquare)) & (Vector512<float>.One / Vector512.Sqrt(square));
        Vector512<float> a = normalX * scale, b = normalY * scale, c = normalZ * scale;
        var squares = Fma(a, Fma(a, xx, Fma(b, xy, c * xz) * 2), Fma(b, Fma(b, yy, c * yz * 2), c * c * zz));
        var removed = -Fma(a, sumX, Fma(b, sumY, Fma(c, sumZ, Vector512.Sqrt(Vector512.MaxNative(squares, Vector512<float>.Zero)))));
        Transpose(
            Fma(removed, a, sumX), Fma(removed, b, sumY), Fma(removed, c, sumZ), Vector512.Sqrt(squaredAmplitude), destination, stride);
    }
}
