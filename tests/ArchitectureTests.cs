using System.Xml.Linq;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests;

public class ArchitectureTests
{
    [Theory]
    [InlineData("Physics", "")]
    [InlineData("Decomposition", "")]
    [InlineData("Comm", "")]
    [InlineData("Hosting", "Physics")]
    [InlineData("Formats", "Hosting Physics")]
    [InlineData("Studio", "Formats Physics")]
    [InlineData("Engine", "Comm Decomposition Physics")]
    [InlineData("Rank", "Comm Decomposition Engine Formats Hosting Physics Studio")]
    public void A_project_knows_only_the_layers_below_it(string project, string allowed) =>
        Assert.Equal(allowed, string.Join(' ', References(project, "ProjectReference").Select(Path.GetFileNameWithoutExtension).Order()));

    [Fact]
    public void Physics_has_no_logger_serializer_or_communicator() =>
        Assert.Equal(["MathNet.Numerics"], References("Physics", "PackageReference"));

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument.Load(Path.Combine(Paths.Repository, "src", project, project + ".csproj"))
            .Descendants(kind).Select(element => element.Attribute("Include")!.Value);
}
