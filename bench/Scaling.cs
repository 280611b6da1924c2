namespace ClusterFarm.Bench;

/// <summary>Runs ever larger farms on all cores.</summary>
internal static class Scaling
{
    private const int Duration = 120;

    public static void Run(int[] sides)
    {
        Console.WriteLine($"{"turbines",9}{"cells",13}{"wall (s)",10}{"per turbine",13}{"peak (MB)",11}{"per turbine",13}   "
            + $"({Duration} simulated seconds)");
        foreach (var side in sides)
        {
            using var farms = new GeneratedFarms();
            var run = Runner.ClusterFarm(farms.Square(side, Duration), Environment.ProcessorCount);
            var turbines = side * side;
            Console.WriteLine($"{turbines,9}{run.PerRank("cells").Sum(),13:N0}{run.Wall,10:0.00}"
                + $"{run.Wall / turbines,13:0.0000}{run.Memory,11:0}{run.Memory / turbines,13:0.0}");
        }
    }
}
