namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>Matches a channel's name with the patterns of a <see cref="Channel{T}"/> or of <see cref="AbsentChannels"/>.</summary>
internal static class ChannelPattern
{
    /// <summary>What a name in upper case stands for, or null if it fits none of the patterns.</summary>
    public static ChannelPlace? Match(string patterns, string name)
    {
        foreach (Range range in patterns.AsSpan().Split(' '))
        {
            ChannelPlace? place = patterns.AsSpan(range) switch
            {
                [.. var stem, '=', char axis] => Fit(stem, name, new(Component: axis - 'x')),
                [.. var stem, '~'] => name.Length > stem.Length ? Fit(stem, name.AsSpan(0, stem.Length), default) : null,
                var whole => Fit(whole, name, default),
            };
            if (place is not null)
            {
                return place;
            }
        }

        return null;
    }

    private static ChannelPlace? Fit(ReadOnlySpan<char> pattern, ReadOnlySpan<char> name, ChannelPlace start)
    {
        ChannelPlace? place = pattern.Length == name.Length ? start : null;
        for (int index = 0; index < name.Length && place is { } known; index++)
        {
            place = (pattern[index], name[index]) switch
            {
                ('#', >= '1' and <= '3') => known with { Blade = name[index] - '1' },
                ('@', >= '1' and <= '9') => known with { Number = name[index] - '0' },
                ('*', >= 'X' and <= 'Z') => known with { Component = name[index] - 'X' },
                (not ('#' or '@' or '*') and char wanted, char given) when char.ToUpperInvariant(wanted) == given => known,
                _ => null,
            };
        }

        return place;
    }
}
