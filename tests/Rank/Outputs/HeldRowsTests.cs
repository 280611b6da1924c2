using ClusterFarm.Physics;
using ClusterFarm.Rank.Outputs;

namespace ClusterFarm.Tests.Rank.Outputs;

public class HeldRowsTests
{
    [Fact]
    public void The_rows_written_are_always_the_start_of_every_history_that_can_still_be_reached()
    {
        var random = new Random(4);
        for (var trial = 0; trial < 200; trial++)
        {
            var (rows, file) = (new HeldRows(), new Sink());
            var gate = rows.Through(file);
            List<float> history = [];
            List<(HeldRows.Stretch Mark, float[] History)> marks = [];
            for (var move = 0; move < 40; move++)
            {
                var (choice, some) = (random.Next(marks.Count == 0 ? 2 : 4), random.Next(Math.Max(marks.Count, 1)));
                if (choice == 0)
                {
                    history.Add(move);
                    gate.Write(move, [move]);
                }
                else if (choice == 1)
                {
                    marks.Add((rows.Mark(), [.. history]));
                }
                else if (choice == 2)
                {
                    rows.GoTo(marks[some].Mark);
                    history = [.. marks[some].History];
                }
                else
                {
                    rows.Forget(marks[some].Mark);
                    marks.RemoveAt(some);
                }

                Assert.All(marks, mark => Assert.Equal(file, mark.History.Take(file.Count)));
                Assert.Equal(file, history.Take(marks.Count == 0 ? history.Count : file.Count));
                Assert.Equal(marks.Count > 0, rows.IsHolding);
            }

            rows.Dispose();
            Assert.Equal(history, file);
        }
    }

    private sealed class Sink : List<float>, IRowSink
    {
        public void Write(double time, ReadOnlySpan<float> values) => this.AddRange(values);
    }
}
