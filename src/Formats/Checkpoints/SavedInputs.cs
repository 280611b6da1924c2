using System.Buffers;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Farm;
using MessagePack;

namespace ClusterFarm.Formats.Checkpoints;

/// <summary>
/// The inputs that shape a run's result, kept in its checkpoints so that a restart can name one that has changed. A value is known by
/// its file's name and its keyword, not by folder or line, so that a case may be moved and its comments edited.
/// </summary>
public static class SavedInputs
{
    private const int MostShown = 60;

    /// <summary>Encodes the inputs as three strings each: file, keyword and value.</summary>
    public static byte[] Encode(IEnumerable<InputValue> inputs)
    {
        var bytes = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(bytes);
        foreach (var input in inputs.Where(input => !input.OutputOnly))
        {
            writer.Write(Path.GetFileName(input.Where.File));
            writer.Write(input.Keyword);
            writer.Write(input.Value);
        }

        writer.Flush();
        return bytes.WrittenSpan.ToArray();
    }

    /// <summary>The first difference between the saved inputs and the present ones, or null.</summary>
    /// <param name="caseFile">Where to report an input that is no longer there.</param>
    /// <param name="isOlder">An older release saved them. It read other keywords, so only those that both read are compared.</param>
    public static Problem? FindChange(ReadOnlyMemory<byte> saved, IEnumerable<InputValue> inputs, string caseFile, bool isOlder = false)
    {
        const string Remedy = "only TMax and outputs may change at a restart";
        Dictionary<(string File, string Keyword), Queue<string>> before = [];
        for (var reader = new MessagePackReader(saved); !reader.End;)
        {
            var key = (reader.ReadString()!, reader.ReadString()!);
            before.TryAdd(key, []);
            before[key].Enqueue(reader.ReadString()!);
        }

        // A changed switch makes other values be read, or not: the switch is the news, wherever it comes.
        Problem? added = null;
        foreach (var (where, keyword, value, _) in inputs.Where(input => !input.OutputOnly))
        {
            if (!before.TryGetValue((Path.GetFileName(where.File), keyword), out var values) || !values.TryDequeue(out var old))
            {
                if (keyword == PhysicsReader.Keyword)
                {
                    return new(where, $"the physics is {value}, but was {WakePhysics.FastFarm.Name()} at the checkpoint; {Remedy}");
                }

                added ??= new(where, $"{keyword} = {Shown(value)} was not in the run that wrote the checkpoint; {Remedy}");
            }
            else if (old != value)
            {
                return new(where, $"{keyword} is {Shown(value)}, but was {Shown(old)} at the checkpoint; {Remedy}");
            }
        }

        if (before.FirstOrDefault(input => input.Key.Keyword == PhysicsReader.Keyword).Value?.TryPeek(out var physics) == true)
        {
            return new(new(caseFile), $"the checkpoint was written with the {physics} physics; add --physics {physics}");
        }

        if (isOlder)
        {
            return null;
        }

        foreach (var ((file, keyword), values) in before)
        {
            if (values.TryPeek(out var old))
            {
                return added ?? new(new(caseFile), $"{keyword} in {file} was {Shown(old)} at the checkpoint, but is gone; {Remedy}");
            }
        }

        return added;
    }

    private static string Shown(string value) => value.Length <= MostShown ? value : value[..MostShown] + "...";
}
