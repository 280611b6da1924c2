namespace ClusterFarm.Formats.Decks;

/// <summary>A value as a run uses it.</summary>
/// <param name="Value">The value in a form that does not depend on its spelling; for a table or a binary file, a digest.</param>
/// <param name="Defaulted">Whether the deck said DEFAULT, or nothing.</param>
public sealed record InputValue(Location Where, string Keyword, string Value, bool Defaulted)
{
    private static readonly HashSet<string> OutputKeywords = new(
        """
        TMax Echo AbortLevel SumPrint SttsTime ChkptTime DT_Out TStart OutFileFmt OutFile TabDelim OutFmt OutList DecFact ChkWndFiles
        WrDisWind NOutDisWindXY OutDisWindZ NOutDisWindYZ OutDisWindX NOutDisWindXZ OutDisWindY WrDisDT OutAllPlanes WrMooringVis
        NOutRadii OutRadii NOutDist OutDist NWindVel WindVelX WindVelY WindVelZ WindVxiList WindVyiList WindVziList
        NTwGages TwrGagNd NBlGages BldGagNd NBlOuts BlOutNd NTwOuts TwOutNd BldNd_BladesOut BldNd_BlOutNd
        WrVTK VTK_type VTK_fields VTK_fps HDSum SeaStSum OutAll OutSwtch OutSFmt NWaveElev WaveElevxi WaveElevyi
        NWaveKin WaveKinxi WaveKinyi WaveKinzi NMOutputs NOutLoc NodeLocs NJOutputs JOutLst
        """.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries),
        StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the value sets only the length of the run or what is written, and so may change at a restart.</summary>
    public bool OutputOnly => OutputKeywords.Contains(Keyword);
}

/// <summary>Every value that was read, in order and once each: the source of echo files, the summary and a restart's comparison.</summary>
public sealed class InputRecord
{
    private readonly List<InputValue> values = [];
    private readonly HashSet<(Location, string)> seen = [];
    private readonly Dictionary<(string File, string Keyword), InputValue> byKeyword = [];

    /// <summary>The values, in the order of reading.</summary>
    public IReadOnlyList<InputValue> Values => values;

    /// <summary>The classes of the keywords of each file, by its path.</summary>
    public Dictionary<string, KeywordClasses> Classes { get; } = [];

    /// <summary>Notes a value.</summary>
    public void Add(Location where, string keyword, string value, bool defaulted = false)
    {
        if (seen.Add((where, keyword)))
        {
            values.Add(new(where, keyword, value, defaulted));
            byKeyword.TryAdd((where.File, keyword), values[^1]);
        }
    }

    /// <summary>The number that was read for a keyword of a file, with its place; null if none was.</summary>
    internal (double Value, Location Where)? Number(string file, string keyword) =>
        byKeyword.TryGetValue((file, keyword), out InputValue? input) && double.TryParse(input.Value, out double value)
            ? (value, input.Where)
            : null;

    /// <summary>Notes many numbers by their count and a hash (FNV-1a over 64-bit words, with a fold).</summary>
    public void Add(Location where, string keyword, ReadOnlySpan<double> numbers)
    {
        ulong hash = 14695981039346656037;
        foreach (double number in numbers)
        {
            hash = (hash ^ BitConverter.DoubleToUInt64Bits(number + 0.0)) * 1099511628211;
            hash ^= hash >> 32;
        }

        Add(where, keyword, $"{numbers.Length} values, digest {hash:x16}");
    }
}
