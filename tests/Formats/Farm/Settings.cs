using System.Text.Json;
using ClusterFarm.Formats.Farm;

namespace ClusterFarm.Tests.Formats.Farm;

/// <summary>All settings of a deck as text that can be compared, without the places where they were found.</summary>
internal static class Settings
{
    public static string Of(FarmDeck deck) => JsonSerializer.Serialize(deck with
    {
        Root = "",
        Turbines = [.. deck.Turbines.Select(turbine => turbine with { File = Path.GetFileName(turbine.File), Where = default })],
        Outputs = deck.Outputs with
        {
            Table = deck.Outputs.Table with
            {
                Title = "",
                Columns = [.. deck.Outputs.Table.Columns.Select(column => column with { Name = "" })],
            },
        },
    });
}
