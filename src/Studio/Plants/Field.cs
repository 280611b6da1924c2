using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Studio.Plants;

/// <summary>A dimension of a wind resource, and the number of its values.</summary>
internal readonly record struct Axis(string Name, int Length);

/// <summary>windIO's numbers over named dimensions.</summary>
/// <param name="Values">The numbers, the last axis fastest.</param>
internal sealed record Field(YamlValue Source, Axis[] Axes, double[] Values)
{
    /// <summary>Reads <c>data</c> with <c>dims</c>, a netCDF variable, a number, or a plain list.</summary>
    /// <param name="listAxis">The dimension along which a plain list runs.</param>
    public static Field Of(YamlValue value, string listAxis)
    {
        if (value.Variable is { } read)
        {
            return read();
        }

        var data = value.Mapping is null ? value : value["data"];
        string[] names = value.Mapping is not null ? [.. (value.Find("dims")?.List() ?? []).Select(name => name.Word())]
            : value.Items is null ? [] : [listAxis];
        List<Axis> axes = [];
        IReadOnlyList<YamlValue> level = [data];
        foreach (var name in names)
        {
            var length = level[0].Items?.Count ?? 0;
            if (level.FirstOrDefault(item => item.Items?.Count != length || length == 0) is { } odd)
            {
                throw new InputException(odd.Where, $"{value.Name} must hold lists of one length, one level for each of its dims, and "
                    + $"does not along {YamlValue.Short(name)}; correct the data or the dims");
            }

            axes.Add(new(name, length));
            level = [.. level.SelectMany(item => item.List())];
        }

        return level[0].Items is not null || names.Distinct().Count() < names.Length
            ? throw value.Refusal("needs dims that name each level of its data once, as in dims: [wind_direction, wind_speed]")
            : new(value, [.. axes], [.. level.Select(item => item.Number())]);
    }

    public bool Has(string axis) => Array.Exists(Axes, own => own.Name == axis);

    /// <summary>This field, if all its values are allowed.</summary>
    public Field Within(Bounds bounds, string unit = "") =>
        Array.FindIndex(Values, value => !double.IsFinite(value) || !bounds.Contains(value)) is >= 0 and var at
            ? throw Source.Refusal(double.IsFinite(Values[at])
                ? $"holds {Values[at]:G6} as its value {at + 1}, but must be {$"{bounds} {unit}".TrimEnd()}"
                : $"lacks its value {at + 1}; fill the gap, or remove that entry")
            : this;

    /// <summary>Looks values up by their places on two axes. The field may lack either, and must not vary along any other.</summary>
    /// <param name="remedy">What to do if it does vary.</param>
    public Func<int, int, double> Over(Axis first, Axis second, string remedy)
    {
        var (stride, firstStride, secondStride) = (1, 0, 0);
        foreach (var axis in Enumerable.Reverse(Axes))
        {
            var own = axis.Name == first.Name ? first : axis.Name == second.Name ? second : (Axis?)null;
            if (own is { } wanted && wanted.Length != axis.Length)
            {
                throw Source.Refusal($"has {axis.Length} values along {axis.Name}, which has {wanted.Length}; give one for each");
            }

            if (own is null && Values.Where((value, at) => at / stride % axis.Length > 0 && value != Values[at - stride]).Any())
            {
                throw Source.Refusal($"varies with {YamlValue.Short(axis.Name)}, which ClusterFarm cannot follow; {remedy}");
            }

            (firstStride, secondStride) = (own == first ? stride : firstStride, own == second ? stride : secondStride);
            stride *= axis.Length;
        }

        return (one, two) => Values[one * firstStride + two * secondStride];
    }
}
