using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Wakes.Models;

namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// How the deficit on a wake plane comes about. A model declares its inputs, defaults, plane layout and cost here, and nothing else
/// needs to know which model it is. Immutable.
/// </summary>
/// <param name="name">One word, capitalised.</param>
/// <param name="inputs">The constants of its own that a user may set.</param>
public abstract class WakeModel(string name, params ModelInput[] inputs)
{
    /// <summary>Every model of FAST.Farm's kind. A deck counts them from 1, so a new one goes last.</summary>
    public static IReadOnlyList<WakeModel> All { get; } =
    [
        new PolarWake(),
        new CurledWake(),
        new CartesianWake(),
        new GaussianWake(),
    ];

    /// <summary>FAST.Farm's first model, and its only one before release 3.4.</summary>
    public static WakeModel Polar => All[0];

    /// <summary>FAST.Farm's model for skewed rotors.</summary>
    public static WakeModel Curled => All[1];

    /// <summary>The same without the vortices.</summary>
    public static WakeModel Cartesian => All[2];

    /// <summary>One word, capitalised.</summary>
    public string Name => name;

    /// <summary>Its place in <see cref="All"/>, from 1.</summary>
    public int Number => All.TakeWhile(model => model != this).Count() + 1;

    /// <summary>The constants of its own that a user may set.</summary>
    public IReadOnlyList<ModelInput> Inputs => inputs;

    /// <summary>
    /// Whether a plane holds radial profiles. If not, it holds grids, with the cross-flow of <see cref="CurlParameters"/>.
    /// </summary>
    public abstract bool IsAxisymmetric { get; }

    /// <summary>Whether the deficit is marched from the near wake under an eddy viscosity.</summary>
    public virtual bool IsMarched => true;

    /// <summary>Whether a plane holds only the few numbers of a formula, which is evaluated wherever the wake is merged.</summary>
    public virtual bool HasShapes => false;

    /// <summary>Whether a skewed rotor sheds vortices, which deflect the wake.</summary>
    public virtual bool HasVortices => false;

    /// <summary>The usual deflection correction: FAST.Farm's calibration, 0.3 m and −0.004 per degree of yaw error.</summary>
    public virtual WakeDeflection UsualDeflection => new(0, 0.3 * (180 / Math.PI), 0, -0.004 * (180 / Math.PI));

    /// <summary>The part of the merged wakes that usually moves the planes.</summary>
    public virtual WakeProjection UsualProjection => WakeProjection.None;

    /// <summary>How its wakes usually add up.</summary>
    public virtual MergingRule UsualMerging => MergingRule.RootSumSquare;

    /// <summary>About how long one node of a plane takes to advance (ns), by which work is shared among ranks.</summary>
    public abstract double CostPerNode { get; }

    /// <summary>The model of a name in any letter case; null if there is none.</summary>
    public static WakeModel? Named(string name) => All.FirstOrDefault(model => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>How many steps (s) lie between two averages of the wind on its planes.</summary>
    public virtual int LevelsPerAverage(double timeStep) => 1;

    /// <summary>Makes what starts and advances the deficits of one thread's wakes.</summary>
    /// <param name="keepsImages">Whether <see cref="PlaneImage"/> will be asked for viscosities and gradients.</param>
    public abstract DeficitModel CreateDeficits(WakeParameters parameters, bool keepsImages);

    /// <inheritdoc/>
    public override string ToString() => name;
}

/// <summary>A constant of a wake model, with its default and its range.</summary>
/// <param name="Name">One word, capitalised.</param>
public sealed record ModelInput(string Name, double Usual, double Least, double Most);

/// <summary>The values of a wake model's own constants. One that is not given has its default.</summary>
public sealed class ModelValues(params (ModelInput Input, double Value)[] given)
{
    /// <summary>The value of a constant.</summary>
    public double this[ModelInput input]
    {
        get
        {
            foreach (var (known, value) in given)
            {
                if (ReferenceEquals(known, input))
                {
                    return value;
                }
            }

            return input.Usual;
        }
    }
}
