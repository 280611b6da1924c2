using ClusterFarm.Formats.Decks;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Setup;

public class DeckCopyTests
{
    [Fact]
    public void Every_file_of_a_list_without_quotes_is_found_from_the_copy_and_the_description_is_left_alone()
    {
        using var scratch = new Scratch();
        scratch.Write("turbine/a.dat", "");
        scratch.Write("turbine/b.dat", "");
        var path = scratch.Write("turbine/ServoDyn.dat", "a.dat b.dat TStCfiles - such as a.dat\n");

        var copy = new DeckCopy(Deck.Open(path, new(path), new()), scratch["case"]);

        Assert.Equal("\"../turbine/a.dat\" \"../turbine/b.dat\" TStCfiles - such as a.dat\n", copy.ToString());
    }
}
