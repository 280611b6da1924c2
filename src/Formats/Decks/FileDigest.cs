using ClusterFarm.Formats.Checkpoints;

namespace ClusterFarm.Formats.Decks;

/// <summary>Tells whether a file that we do not read ourselves has changed.</summary>
internal static class FileDigest
{
    private const int BlockLength = 1 << 16;

    /// <summary>The file's length and checksum, in words.</summary>
    public static string Of(string path)
    {
        try
        {
            // A pipe or a device has no length, and may not even be opened without waiting.
            var file = new FileInfo(path);
            var length = (file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file).Length;
            using var stream = length > 0 ? file.OpenRead() : Stream.Null;
            var (block, checksum) = (new byte[BlockLength], 0u);
            while (stream.Read(block) is > 0 and var count)
            {
                checksum = CheckpointFile.Checksum(block.AsSpan(0, count), checksum);
            }

            return $"{length} bytes with checksum {checksum:x8}";
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return "unreadable";
        }
    }
}
