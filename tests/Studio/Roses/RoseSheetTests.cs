using ClusterFarm.Formats;
using ClusterFarm.Studio.Roses;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Roses;

public class RoseSheetTests
{
    private static readonly RoseBin[] Bins = [new(0, 5, 0.1), new(0, 10, 0.2), new(270, 5, 0.3), new(270, 10, 0.4)];

    [Theory]
    [InlineData("direction,speed,frequency\n0,5,0.1\n0,10,0.2\n270,5,0.3\n270,10,0.4\n", "4 bins")]
    [InlineData("0 5 0.1\n0 10 0.2\n270 5 0.3\n270 10 0.4\n", "without headings")]
    [InlineData("ws,wd,freq_val\n10,270,40\n5,270,30\n10,360,20\n5,360,10\n", "so they are per cent")]
    [InlineData("Windrichtung;Windgeschwindigkeit (km/h);Häufigkeit [%]\nN;18;10,0\nN;36;20,0\nW;18;30,0\nW;36;40,0\nSumme;;100\n",
        "compass")]
    [InlineData("Wind direction,Wind speed,Probability\nnorth,4-6,10%\nNorth,9 to 11,20%\nwest,4-6,30%\nWest,9-11,40%\n", "per cent")]
    [InlineData("sector,speed,hours\n345-15,5,876\n345-15,10,1752\n255-285,5,2628\n255-285,10,3504\n", "hours of a year")]
    [InlineData("direction,speed,count\n0,5,3\n0,10,6\n-90,5,9\n-90,10,12\n", "sum to 30, not to 1 or 100")]
    [InlineData("direction,speed,frequency\n0,5,.1\n0,10,.2\n270,5,.3\n270,10,.4\n360,5,.1\n360,10,.2\n", "counted once")]
    [InlineData("direction,speed,frequency\n0,5,.05\n0,10,.1\n270,5,.3\n270,10,.4\n360,5,.05\n360,10,.1\n", "are added")]
    [InlineData("direction,speed,frequency\n0,5,.1\n0,10,.2\n270,5,.3\n270,10,.3\n270,10,.1\n", "are added")]
    [InlineData("direction,speed,frequency\n0,5,.1\n0,10,.2\n270,5,.3\n270,10,.4\n270,10,.4\n", "counted once")]
    [InlineData("Site A\ndirection / speed (km/h),18,36,Total\n0,10,20,30\n270,30,40,70\nTotal,40,60,100\n", "directions down the side")]
    [InlineData(";N;W\n4,5-5,5;0,1;0,3\n9,5-10,5;0,2;0,4\n", "speeds down the side")]
    [InlineData("dir,5 m/s,10 m/s\nN,100,200\nW,300,400\n", "per mille")]
    public void A_rose_is_the_same_however_it_is_written_and_says_what_was_done(string text, string words)
    {
        var (rose, said) = Read(text);
        Assert.Equal(
            Bins, rose.Bins.Select(bin => bin with { Speed = Math.Round(bin.Speed, 9), Frequency = Math.Round(bin.Frequency, 9) }));
        Assert.Contains(words, said);
    }

    [Theory]
    [InlineData("direction,frequency,A,k,ti\n90,0.25,9.176,2.392,0.08\n270,0.75,10.5,2,0.125\n")]
    [InlineData("Sector;Weibull A [m/s];Weibull k;Mean speed;Frequency;TI\nE;9,176;2,392;8,134;25;8\nW;10,500;2,000;9,305;75;12,5\n")]
    [InlineData("wd\tk\tA\tf\tturbulence intensity\ndeg\t-\tm/s\t%\t%\n270\t2\t10.5\t75\t12.5\n90\t2.392\t9.176\t25\t8\n")]
    public void Weibull_sectors_are_found_by_their_headings(string text) =>
        Assert.Equal([new(90, 0.25, 9.176, 2.392, 0.08), new WeibullSector(270, 0.75, 10.5, 2, 0.125)], Read(text).Rose.Sectors);

    [Fact]
    public void Three_decimals_in_a_speed_are_no_thousands() =>
        Assert.Equal(new(90, 1, 9.176, 2.392), Read("direction;frequency;A;k\n90;1;9,176;2,392\n").Rose.Sectors[0]);

    [Theory]
    [InlineData("N NNE ENE E ESE SSE S SSW WSW W WNW NNW", 30)]
    [InlineData("N NNO NO ONO O OSO SO SSO S SSW SW WSW W WNW NW NNW", 22.5)]
    [InlineData("N NE E SE S SO O NO", 45)]
    [InlineData("N NO O ZO Z ZW W NW", 45)]
    [InlineData("Nord Øst Syd Vest", 90)]
    [InlineData("north north-east east south-east south south-west west north-west", 45)]
    public void Compass_names_go_round_evenly(string names, double step)
    {
        var rows = names.Split(' ').Select((name, point) => $"{name},{point + 1},1\n");
        var bins = Read("direction,speed,frequency\n" + string.Concat(rows)).Rose.Bins;
        Assert.Equal(360 / step, bins.Count);
        Assert.All(bins, bin => Assert.Equal((bin.Speed - 1) * step, bin.Direction));
    }

    [Fact]
    public void A_calm_keeps_its_share_of_the_year()
    {
        var rose = Read("direction,frequency,A,k\nCalm,20,,\n90,30,9,2\n270,50,9,2\n").Rose;
        Assert.Equal([0.2, 0.3, 0.5], rose.Sectors.Select(sector => sector.Frequency).Prepend(rose.Calm));
    }

    [Theory]
    [InlineData("direction towards,speed,frequency\n90,8,1\n", "rose.csv:1: a rose needs columns")]
    [InlineData("dir from,dir to,speed,frequency\n0,30,8,1\n", "middle")]
    [InlineData("0,0.5,9,2\n180,0.5,9,2\n", "a rose needs columns")]
    [InlineData("sector,frequency,A,k\n1,1,9,2\n2,1,9,2\n3,1,9,2\n4,1,9,2\n", "sectors' numbers")]
    [InlineData("direction,speed,frequency\n0,8,1\n1.57,8,1\n3.14,8,1\n4.71,8,1\n", "radians")]
    [InlineData("direction,speed,frequency\nN,8,1\nO,8,1\n", "rose.csv:3: the direction")]
    [InlineData("direction,speed,frequency\n0,8,0.5\n0,>25,0.5\n", "rose.csv:3: the wind speed")]
    [InlineData("direction,speed,frequency\n#DIV/0!,8,0.5\n0,9,0.5\n", "rose.csv:2: the direction")]
    [InlineData("dir,4,8\nNaN,1,2\n90,1,2\n180,3,4\n", "rose.csv:2: the direction")]
    [InlineData("dir,4,8,>12\n0,1,2,3\n180,1,2,3\n", "give the middle")]
    [InlineData("dir,4,8,storm\n0,1,2,3\n180,1,2,3\n", "no speed or direction")]
    [InlineData("dir,4,8\n0,30,70\n180,60,40\n", "within each direction")]
    [InlineData("direction,speed,frequency\n0,8,0.5\n90,8,0.5\n90,8,0.2\n", "rose.csv:4: the wind from 90° at 8 m/s stands on line 3")]
    [InlineData("direction,frequency,A,k\n0,0.5,9,2\n360,0.5,8,2\n", "give each wind once")]
    [InlineData("direction,speed,frequency\n0,8,-0.5\n", "0 or more")]
    [InlineData("direction,speed,frequency\n0,8,0\n", "above 0")]
    [InlineData("direction,speed,frequency\n999,8,1\n", "from 0 to 360")]
    [InlineData("direction,speed,frequency,ti\n0,8,1,0.1\n0,9,1,12\n", "rose.csv:3: the turbulence intensity 12")]
    [InlineData("direction,frequency,A,k\n0,1,9,0\n", "Weibull's k")]
    public void A_doubtful_rose_is_refused(string text, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Read(text)).Message);

    private static (WindRose Rose, string Said) Read(string text)
    {
        using var scratch = new Scratch();
        var problems = new Problems();
        var rose = RoseSheet.Read(scratch.Write("rose.csv", text), problems);
        return (rose, string.Join('\n', rose.Notes.Concat(problems.All.Select(problem => problem.Message))));
    }
}
