using System.Numerics;
using ClusterFarm.Formats.Output;

namespace ClusterFarm.Tests.Formats.Output;

public class FortranFormatTests
{
    // The expected text is what gfortran 12 prints.
    [Theory]
    [InlineData("ES10.3E2", -1234.56f, "-1.235E+03")]
    [InlineData("ES10.3E2", 999.9996f, " 1.000E+03")]
    [InlineData("es10.3e2", 0f, " 0.000E+00")]
    [InlineData("ES10.3E2", 1234.5f, " 1.234E+03")]
    [InlineData("ES0.3", 1e10f, "1.000E+10")]
    [InlineData("F10.2", -0.001f, "     -0.00")]
    [InlineData("(F10.2)", -1234.56f, "  -1234.56")]
    [InlineData("F4.2", 0.125f, "0.12")]
    [InlineData("F4.2", -0.001f, "-.00")]
    [InlineData("F4.2", -1f, "****")]
    [InlineData("F0.0", 3e38f, "300000000549775575777803994281145270272.")]
    [InlineData("E10.4", -1234.56f, "-.1235E+04")]
    [InlineData("E12.4E1", 1e10f, "************")]
    [InlineData("D14.6", 0.099999f, "  0.999990D-01")]
    [InlineData("EN12.3", 0.125f, " 125.000E-03")]
    [InlineData("EN12.3", 999.9996f, "   1.000E+03")]
    [InlineData("G12.5", -1234.56f, " -1234.6    ")]
    [InlineData("G12.5", 0.099999f, " 0.99999E-01")]
    [InlineData("G12.5", 0f, "  0.0000    ")]
    [InlineData("G0", -1234.56f, "-1234.56006")]
    [InlineData("G0", 1e-3f, "0.100000005E-2")]
    [InlineData("G0.4", 999.9996f, "1000.")]
    [InlineData("1PE12.4", 0.125f, "  1.2500E-01")]
    [InlineData("-1P,E14.5", 2.5f, "   0.02500E+02")]
    [InlineData("1X,SP,F6.1", 2.5f, "   +2.5")]
    [InlineData("RC,F6.1", 0.25f, "   0.3")]
    [InlineData("RD,F6.1", -0.21f, "  -0.3")]
    public void A_number_is_written_as_gfortran_writes_it(string format, float value, string expected) =>
        Assert.Equal(expected, FortranFormat.Parse(format).Format(value));

    [Theory]
    [InlineData("")]
    [InlineData("I10")]
    [InlineData("ES10")]
    [InlineData("ES10.3E")]
    [InlineData("F10.2E2")]
    [InlineData("E10.0")]
    [InlineData("2F10.2")]
    [InlineData("F10.2,F10.2")]
    [InlineData("F99999999999.2")]
    [InlineData("%10.3e")]
    public void Anything_but_one_real_field_is_refused(string format) => Assert.False(FortranFormat.TryParse(format, out _));

    [Fact]
    public void Rounding_agrees_with_exact_integer_arithmetic()
    {
        var random = new Random(1);
        var formats = Enumerable.Range(0, 25).Select(decimals => FortranFormat.Parse($"F60.{decimals}")).ToArray();
        for (var trial = 0; trial < 20_000; trial++)
        {
            var (mantissa, shift, decimals) = (random.Next(1 << random.Next(1, 25)), random.Next(1, 30), random.Next(25));
            var (quotient, remainder) = BigInteger.DivRem(mantissa * BigInteger.Pow(10, decimals), BigInteger.One << shift);
            var excess = (2 * remainder).CompareTo(BigInteger.One << shift);
            var expected = quotient + (excess > 0 || (excess == 0 && !quotient.IsEven) ? 1 : 0);
            Assert.Equal(expected, BigInteger.Parse(formats[decimals].Format(Math.ScaleB(mantissa, -shift)).Replace(".", "")));
        }
    }

    [Theory]
    [InlineData("ES10.3E2")]
    [InlineData("ES15.7")]
    [InlineData("F10.2")]
    public void The_short_cut_gives_the_general_result_and_allocates_nothing(string text)
    {
        var format = FortranFormat.Parse(text);
        byte[] quick = new byte[format.MaxLength], general = new byte[format.MaxLength];
        var (differences, before) = (0, 0L);

        // The first pass meets whatever the runtime sets up on first use.
        for (var pass = 0; pass < 2; pass++)
        {
            var random = new Random(2);
            before = GC.GetAllocatedBytesForCurrentThread();
            for (var trial = 0; trial < 50_000; trial++)
            {
                var value = (float)Math.ScaleB(random.NextDouble() - 0.5, random.Next(-40, 40));
                differences += format.Write(value, quick) == format.WriteAny(value, general) && quick.SequenceEqual(general) ? 0 : 1;
            }
        }

        Assert.Equal((0, 0L), (differences, GC.GetAllocatedBytesForCurrentThread() - before));
    }
}
