using System.Buffers.Binary;
using ClusterFarm.Hosting.Guard;

namespace ClusterFarm.Hosting.Controllers;

/// <summary>A library that has been found to load, and from which any number of private copies can be made.</summary>
public sealed class LibraryImage
{
    // The original stays loaded, and with it the libraries that it finds beside itself, which its copies could not.
    private readonly ForeignLibrary original;
    private readonly Lazy<byte[]> bytes;

    /// <summary>Loads the library at a full path, without calling it.</summary>
    /// <exception cref="UnloadableLibraryException">The system refuses it.</exception>
    public LibraryImage(string path)
    {
        Path = path;
        using var guest = new Guest($"the library {path}");
        original = guest.Load(path);
        bytes = new(() => WithoutUniqueSymbols(File.ReadAllBytes(path)));
    }

    /// <summary>Its full path.</summary>
    public string Path { get; }

    /// <summary>The content of a copy. It is read once, so that a library that is rebuilt during a run does not change the run.</summary>
    internal byte[] Bytes => bytes.Value;

    /// <summary>Whether it has a symbol of this name.</summary>
    public bool Exports(string symbol) => original.Exports(symbol);

    /// <summary>
    /// GCC marks the static variables of C++'s inline functions and templates as unique in the process. All copies would share them,
    /// and none could be unloaded. This makes them weak symbols, as <c>-fno-gnu-unique</c> would have.
    /// </summary>
    private static byte[] WithoutUniqueSymbols(byte[] file)
    {
        // Offsets and values from the System V ABI's description of 64-bit ELF.
        const int SectionTable = 0x28, SectionCount = 0x3C, SectionBytes = 0x40, SectionType = 4, SectionStart = 0x18, SectionSize = 0x20;
        const int DynamicSymbols = 11, SymbolBytes = 24, SymbolInfo = 4, Unique = 0xA0, Weak = 0x20, Binding = 0xF0;
        if (file is not [0x7F, (byte)'E', (byte)'L', (byte)'F', 2, 1, ..])
        {
            return file;
        }

        var sections = Part(Number(file, SectionTable), BinaryPrimitives.ReadUInt16LittleEndian(file.AsSpan(SectionCount)) * SectionBytes);
        for (; !sections.IsEmpty; sections = sections[SectionBytes..])
        {
            var isTable = BinaryPrimitives.ReadInt32LittleEndian(sections[SectionType..]) == DynamicSymbols;
            var symbols = isTable ? Part(Number(sections, SectionStart), Number(sections, SectionSize)) : [];
            for (var at = SymbolInfo; at < symbols.Length; at += SymbolBytes)
            {
                if ((symbols[at] & Binding) == Unique)
                {
                    symbols[at] ^= Unique ^ Weak;
                }
            }
        }

        return file;

        // The loader reads no sections, so a library that loads may still have lost them.
        Span<byte> Part(long start, long length) =>
            start >= 0 && length >= 0 && length <= file.Length - start ? file.AsSpan((int)start, (int)length) : [];

        static long Number(ReadOnlySpan<byte> record, int offset) => BinaryPrimitives.ReadInt64LittleEndian(record[offset..]);
    }
}
