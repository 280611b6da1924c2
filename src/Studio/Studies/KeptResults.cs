using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using ClusterFarm.Formats;

namespace ClusterFarm.Studio.Studies;

/// <summary>
/// The results of a study's finished jobs, a small file each, beside one of the inputs that they came from. A file's first line gives the
/// format's version and a digest of the inputs, the job and the rest of the file; one that does not match counts as missing.
/// </summary>
public sealed class KeptResults
{
    private const string Format = "ClusterFarm study 1", InputsName = "inputs";

    // Far more than 10,000 turbines need
    private const long LargestFile = 1 << 26;

    private readonly string folder;
    private readonly StudyInputs inputs;
    private readonly byte[] inputsDigest;
    private readonly Dictionary<string, JobResult?> known = [];

    /// <param name="engine">The program's parts that simulate a farm, whose build is among the inputs.</param>
    public KeptResults(StudyPlan plan, params Assembly[] engine)
    {
        (folder, inputs) = (StudyFolder.Kept(plan), new(plan, engine));
        inputsDigest = SHA256.HashData(StudyJson.Encode(inputs.Values));
    }

    /// <summary>Whether a study has been started in this folder.</summary>
    public bool Exists => File.Exists(PathOf(InputsName));

    /// <summary>Refuses to go on from a start with other inputs.</summary>
    public void RequireSameInputs(string remedy)
    {
        var change = !Exists ? null
            : Read(InputsName, key: []) is { } saved ? inputs.Change(StudyJson.Decode<StudyInput[]>(saved))
            : "its list of them is damaged, or of another release";
        if (change is not null)
        {
            throw new InputException(new(folder), $"this holds the results of other inputs: {change}; {remedy}");
        }
    }

    /// <summary>Forgets all results, and notes the present inputs.</summary>
    public void StartAfresh()
    {
        StudyFolder.Remove(folder);
        Directory.CreateDirectory(folder);
        Write(InputsName, key: [], StudyJson.Encode(inputs.Values));
    }

    /// <summary>A job's result, or its failure since this start; null if it has neither.</summary>
    public JobResult? Find(StudyJob job) => known.TryGetValue(job.Name, out var result)
        ? result
        : known[job.Name] = Read(job.Name, KeyOf(job)) is { } bytes ? StudyJson.Decode<JobResult>(bytes) : null;

    /// <summary>Keeps a result. A failure is not written, so that the next start tries again.</summary>
    public void Add(StudyJob job, JobResult result)
    {
        inputs.RequireUntouched();
        known[job.Name] = result;
        if (result.Failure is null)
        {
            Write(job.Name, KeyOf(job), StudyJson.Encode(result));
        }
    }

    private static byte[] Heading(byte[] key, ReadOnlySpan<byte> body) =>
        Encoding.ASCII.GetBytes($"{Format} {Convert.ToHexStringLower(SHA256.HashData([.. key, .. body]))}\n");

    private byte[] KeyOf(StudyJob job) => [.. inputsDigest, .. StudyJson.Encode(job with { Baseline = null })];

    private string PathOf(string name) => Path.Combine(folder, name + ".txt");

    private byte[]? Read(string name, byte[] key)
    {
        var bytes = new FileInfo(PathOf(name)) is { Exists: true, Length: > 0 and < LargestFile } ? File.ReadAllBytes(PathOf(name)) : [];
        var start = Array.IndexOf(bytes, (byte)'\n') + 1;
        return bytes.AsSpan(0, start).SequenceEqual(Heading(key, bytes.AsSpan(start))) ? bytes[start..] : null;
    }

    private void Write(string name, byte[] key, byte[] body) =>
        StudyFolder.Replace(PathOf(name), path => File.WriteAllBytes(path, [.. Heading(key, body), .. body]));
}
