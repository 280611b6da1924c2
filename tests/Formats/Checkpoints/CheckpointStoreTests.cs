using System.Buffers.Binary;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Checkpoints;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Checkpoints;

public sealed class CheckpointStoreTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly CheckpointStore store;

    public CheckpointStoreTests() => store = new(scratch["my case"]);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_checksum_has_the_published_check_value_of_CRC32C_however_the_bytes_are_cut()
    {
        Assert.Equal(0xE3069283, CheckpointFile.Checksum("123456789"u8));
        Assert.Equal(0xE3069283, CheckpointFile.Checksum("456789"u8, CheckpointFile.Checksum("123"u8)));
    }

    [Fact]
    public void State_comes_back_as_it_was_saved()
    {
        Save(7);
        var (speed, deficits) = (0.0, new float[3]);

        var state = store.Read(7, "turbine-1");
        state.Sync("speed", ref speed);
        state.Sync("deficits", deficits);

        Assert.Equal(7.5, speed);
        Assert.Equal([1, -2, float.Epsilon], deficits);
        Assert.Null(state.NextName);
    }

    [Fact]
    public void State_of_another_name_or_length_is_refused()
    {
        Save(7);
        Assert.Contains("\"speed\" where this run needs \"pitch\"", Refusal(state => state.Sync("pitch", new double[1])));
        Assert.Contains("8 bytes of \"speed\" where this run needs 4", Refusal(state => state.Sync("speed", new float[1])));
        Assert.Contains("\"speed\", for which this run has no place", Refusal(state => state.RequireEnd()));

        string Refusal(Action<StateReader> restore) => Assert.Throws<InputException>(() => restore(store.Read(7, "turbine-1"))).Message;
    }

    [Fact]
    public void The_last_two_are_kept_and_an_uncommitted_one_neither_counts_nor_displaces_them()
    {
        Array.ForEach([5, 10, 15], Save);
        store.Begin(20);
        store.Write(20, "turbine-1", new());
        Assert.Equal([15, 10], store.Levels());

        store.Rewind(10);
        Assert.Equal(["step-00000010"], Directory.GetFileSystemEntries(store.Folder).Select(Path.GetFileName));
    }

    [Fact]
    public void Any_flipped_bit_and_any_lost_tail_is_noticed()
    {
        Save(7);
        var path = Path.Combine(store.Folder, "step-00000007", "turbine-1");
        var whole = File.ReadAllBytes(path);
        for (var at = 0; at < whole.Length; at++)
        {
            byte[] flipped = [.. whole];
            flipped[at] ^= (byte)(1 << (at % 8));
            foreach (var damaged in new[] { flipped, whole[..at], new byte[at] })
            {
                File.WriteAllBytes(path, damaged);
                Assert.Throws<InvalidDataException>(() => store.Read(7, "turbine-1"));
            }
        }

        File.WriteAllBytes(Path.Combine(store.Folder, "step-00000007", "turbine-2"), whole);
        Assert.Throws<InvalidDataException>(() => store.Read(7, "turbine-2"));
    }

    [Fact]
    public void A_later_format_is_refused_rather_than_taken_for_damage()
    {
        Save(7);
        var path = Path.Combine(store.Folder, "step-00000007", "turbine-1");
        var bytes = File.ReadAllBytes(path);
        bytes[1 + "ClusterFarm checkpoint".Length] = 99;
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^4), CheckpointFile.Checksum(bytes.AsSpan(..^4)));
        File.WriteAllBytes(path, bytes);

        Assert.Contains("has format 99", Assert.Throws<InputException>(() => store.Read(7, "turbine-1")).Message);
    }

    [Fact]
    public void A_changed_input_is_named_while_a_moved_case_and_a_new_TMax_pass()
    {
        static InputValue Input(string file, int line, string keyword, string value) => new(new(file, line), keyword, value, false);
        static string? Change(params InputValue[] now) => SavedInputs.FindChange(
            SavedInputs.Encode([Input("a/case.fstf", 6, "TMax", "100"), Input("a/case.fstf", 9, "dr", "5")]), now, "case.fstf")?.ToString();

        Assert.Null(Change(Input("b/case.fstf", 7, "TMax", "200"), Input("b/case.fstf", 10, "dr", "5")));
        Assert.StartsWith("case.fstf:9: dr is 4, but was 5", Change(Input("x.dat", 1, "New", "1"), Input("case.fstf", 9, "dr", "4")));
        Assert.StartsWith("x.dat:1: New = 1 was not in", Change(Input("x.dat", 1, "New", "1"), Input("case.fstf", 9, "dr", "5")));
        Assert.StartsWith("case.fstf: dr in case.fstf was 5", Change());
    }

    [Fact]
    public void A_case_has_one_lock_at_a_time_and_no_file_afterwards()
    {
        using (new CaseLock(scratch["case"]))
        {
            Assert.Contains("another run", Assert.Throws<InputException>(() => new CaseLock(scratch["case"])).Message);
            Assert.True(File.Exists(scratch["case.lock"]));
        }

        Assert.Empty(Directory.GetFiles(scratch.Folder));
    }

    private void Save(int level)
    {
        var state = new StateWriter();
        var speed = level + 0.5;
        state.Sync("speed", ref speed);
        state.Sync("deficits", new[] { 1, -2, float.Epsilon });
        store.Begin(level);
        store.Write(level, "turbine-1", state);
        store.Commit(level);
    }
}
