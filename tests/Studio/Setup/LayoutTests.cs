using System.Text;
using ClusterFarm.Formats;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Setup;

public class LayoutTests
{
    [Theory]
    [InlineData("x,y\n423974.5,6151447\n424534,6151450\n")]
    [InlineData("423974.5 6151447\n  424534   6151450")]
    [InlineData("423974,5 6151447\n424534 6151450")]
    [InlineData("1, 423974.5, 6151447\n2, 424534, 6151450\n")]
    [InlineData("Wind farm, 2024;;\r\n;;\r\nNr;Northing (m);Easting (m)\r\n1;6.151.447;423.974,5\r\n;;\r\n2;6.151.450;424.534\r\n")]
    [InlineData("sep=|\nname|X|Y\n|[m]|[m]\nA 1|423 974,5|6\u00A0151\u00A0447\n# A 2|1|2\nA 3|424 534|6 151 450\n")]
    [InlineData("\"id\",\"easting_m\",\"northing_m\"\n\"a, b\",\"423,974.5\",\"6,151,447\"\nc,\"424,534\",\"6,151,450\"\n")]
    [InlineData("Layout\t2024\t3\nx [km]\ty [km]\n423,9745\t6151,447\n424,534\t6151,45\n")]
    [InlineData("# y x\n6151447 423974.5\n6151450 424534\n")]
    [InlineData("lat,lon,E,N\n55.5,7.8,423974.5,6151447\n55.5,7.9,424534,6151450\n")]
    public void Spreadsheets_of_one_farm_give_the_same_places(string text)
    {
        var sites = Read(text);
        Assert.Equal([(423974.5, 6151447.0), (424534, 6151450)], sites.Select(site => (Math.Round(site.X, 3), Math.Round(site.Y, 3))));
    }

    [Fact]
    public void Names_survive_utf16() =>
        Assert.Equal(["Mølle 1", "T2"], Read("name\tx\ty\nMølle 1\t0\t0\n\t500\t0\n", Encoding.Unicode).Select(site => site.Name));

    [Fact]
    public void Degrees_become_metres_east_and_north()
    {
        // At 60° north a degree is 55.80 km of longitude and 111.41 km of latitude.
        var sites = Read("latitude,longitude\n60,5\n60,5.01\n60.01,5\n");
        Assert.Equal(558.0, sites[1].X - sites[0].X, 0.1);
        Assert.Equal(1114.1, sites[2].Y - sites[0].Y, 0.1);
    }

    [Theory]
    [InlineData("x,y\n882.5-,0\n0,1200-\n")]
    [InlineData("x;y\n882,5-;0\n0;1.200-\n")]
    public void A_minus_may_follow_its_number_as_in_ledgers(string text) =>
        Assert.Equal([(-882.5, 0), (0.0, -1200.0)], Read(text).Select(site => (site.X, site.Y)));

    [Theory]
    [InlineData("x,y\n0,0\n500,oops\n", 3, "\"oops\"")]
    [InlineData("name,x,y\nA,0,\nB,500,0\n", 2, "must be a number")]
    [InlineData("x;y\n0;0\n1.260;0\n", 3, "three decimals or grouped thousands")]
    [InlineData("x;y\n0,5;0\n500.5;0\n", 3, "decimal mark")]
    [InlineData("7,0,0,90\n9,500,0,90\n", 1, "which of these 4 numbers")]
    [InlineData("1,500\n2,1000\n", 1, "which of these 2 numbers")]
    [InlineData("turbine,easting\n1,500\n2,1000\n", 1, "are the coordinates?")]
    [InlineData("Nimi;Pohjoinen;Itä\nA;0;0\nB;0;882\n", 1, "are the coordinates?")]
    [InlineData("Name,X,Y\nA1,TBD,TBD\nA2,882,0\n", 2, "\"TBD\"")]
    [InlineData("Name,X,Y\nM,-,-\nA2,882,0\n", 2, "must be a number")]
    [InlineData("Name,X,Y\nA,0,0\nB,882,5,0\n", 3, "has 4 cells")]
    [InlineData("x (1000 m),y (1000 m)\n0,0\n1,0\n", 1, "a multiple of a unit")]
    [InlineData("x,y\n0,0\n1 km,0\n", 1, "kilometres and in metres")]
    [InlineData("lat,lon (°W)\n41,-71.5\n", 2, "both negative and west")]
    [InlineData("lat,Longitud (°O)\n41,71.5\n", 0, "east or west")]
    [InlineData("lat,lon\n41.5 E,71.5 N\n", 2, "marked E or W")]
    [InlineData("x,y,yaw\n0,0,270\n", 2, "compass heading")]
    [InlineData("x,y,z\n0,0,12\n500,0,-9999\n", 3, "elevations range")]
    [InlineData("layouts:\n  coordinates:\n    x: [0, 882, 1764]\n    y: [0, 0, 0]\n", 0, "YAML")]
    [InlineData("x,x,y\n0,0,0\n", 1, "both headed")]
    [InlineData("x,y\n", 0, "no row holds two numbers")]
    [InlineData("lon,lat\n423974,6151447\n", 2, "no place on Earth")]
    public void A_doubtful_table_is_refused_at_its_line(string text, int line, string words)
    {
        var problem = Assert.Throws<InputException>(() => Read(text)).Problem;
        Assert.Contains(words, problem.Message);
        Assert.Equal(line, problem.Where.Line);
    }

    [Theory]
    [InlineData(270, 3, 4)]
    [InlineData(180, 4, -3)]
    [InlineData(0, -4, 3)]
    public void The_map_is_turned_until_the_wind_blows_along_x(double direction, double x, double y)
    {
        var turned = Layout.Turn([new("", 3, 4, default)], direction)[0];
        Assert.Equal((x, y), (turned.X, turned.Y));
    }

    [Theory]
    [InlineData("Name,X,Y,Note\nA1,0,0,surveyed\nA2,882,0,\"\nA3,1764,0,\"\n", "A1 A2 A3")]
    [InlineData("Note,Name,X,Y\nnew,A1,0,0\n\",A2,882,0\n\",A3,1764,0\n", "A1 A2 A3")]
    [InlineData("Name,Owner,X,Y,Note\nA1,us,0,0,new\nA2,\",882,0,\"\nA3,\",1764,0,\"\n", "A1 A2 A3")]
    [InlineData("Name,X,Y,Note\nA1,0,0,\"left open\nA2,882,0,\nA3,1764,0,pipe of 5\"\n", "A1 A2 A3")]
    [InlineData("Name,\"X\n(m)\",\"Y\n(m)\",Note\nA1,0,0,\"two\nlines\"\nA2,882,0,\n\"A\n3\",1764,0,\n", "A1 A2 A 3")]
    [InlineData("Name,X,Y\n#1,0,0\n#2,882,0\nA3,1764,0\n", "#1 #2 A3")]
    [InlineData("#,X,Y\n#A,0,0\n#B,882,0\n#C,1764,0\n", "#A #B #C")]
    [InlineData("Turbine name  X (m)  Y (m)\nWT 1     0   0\nWT 2   882   0\nWT 3  1764   0\n", "WT 1 WT 2 WT 3")]
    [InlineData("| id | x | y |\n|---|---|---|\n| a | 0 m | 0 m |\n| b | 882 m | 0 m |\n| c | 1764 m | 0 m |\n", "a b c")]
    public void No_row_is_lost_to_quotes_or_signs(string text, string names)
    {
        var sites = Read(text);
        Assert.Equal([0, 882, 1764], sites.Select(site => site.X));
        Assert.Equal(names, string.Join(' ', sites.Select(site => site.Name)));
    }

    [Theory]
    [InlineData("Nombre;Norte;Este\nA;4600000;500000\nB;4600100;500882\n")]
    [InlineData("WEA;Hochwert;Rechtswert\nA;0;0\nB;100;882\n")]
    [InlineData("编号,北坐标,东坐标\nA,0,0\nB,100,882\n")]
    [InlineData("X (Northing),Y (Easting)\n0,0\n100,882\n")]
    [InlineData("X (N),Y (E)\n0,0\n100,882\n")]
    [InlineData("N,POINT_X,POINT_Y\n1,0,0\n2,882,100\n")]
    [InlineData("Easting (UTM 32N),Northing (UTM 32N)\n0,0\n882,100\n")]
    [InlineData("Westing,Southing\n882,100\n0,0\n")]
    [InlineData("Easting (ftUS),Northing (US survey feet)\n2000000,700000\n2002893.695,700328.083\n")]
    [InlineData("Name,x,y\ntext,yd,yd\nA,0,0\nB,964.567,109.361\n")]
    [InlineData("x/D,y/D\n0,0\n8.82,1\n")]
    [InlineData("x,y\n0 km,0 km\n0.882 km,0.1 km\n")]
    [InlineData("y x\n0,0\n100,882\n")]
    public void Other_languages_and_units_give_the_same_offset_without_a_warning(string text)
    {
        var problems = new Problems();
        var sites = Open(text, problems).Sites;
        Assert.Equal(882, sites[1].X - sites[0].X, 0.002);
        Assert.Equal(100, sites[1].Y - sites[0].Y, 0.002);
        Assert.Empty(problems.All);
    }

    [Theory]
    [InlineData("Lat (°N),Long (°E)\n60,5\n60.01,5.01\n", 1, 1)]
    [InlineData("Latitude (°N),Longitude (°W)\n60,5\n60.01,5.01\n", -1, 1)]
    [InlineData("Latitud Sur;Longitud Oeste\n60;5\n60,010;5,010\n", -1, -1)]
    [InlineData("Breite;Länge (°O)\n60;5\n60,01;5,01\n", 1, 1)]
    [InlineData("Lat (N/S),Lon (E/W)\n-60,-5\n-60.01,-5.01\n", -1, -1)]
    [InlineData("lat,lon\n60.00 S,5.00 E\n60.01 S,5.01 E\n", 1, -1)]
    [InlineData("lat,lon\n60°00'00\"N,5°00'00\"W\n60°00'36\"N,5°00'36\"W\n", -1, 1)]
    [InlineData("lat,NS,lon,EW\n60,N,5,W\n60.01,N,5.01,W\n", -1, 1)]
    [InlineData("X (deg),Y (deg)\n179.995,60\n-179.995,60.01\n", 1, 1)]
    public void Hemispheres_set_the_signs(string text, int east, int north)
    {
        var sites = Read(text);
        Assert.Equal(east * 557.8, sites[1].X, 0.2);
        Assert.Equal(north * 1114.1, sites[1].Y, 0.2);
    }

    [Theory]
    [InlineData("Name,X,Y,Owner\nA,0,0,us\nB,882,0,us\n", "column 4 \"Owner\" left out")]
    [InlineData("Name,X,Y,Hub height\nA,0,0,90\nB,882,0,100\n", "column 4 \"Hub height\" left out")]
    [InlineData("No,X,Y\n1,0,0\n#2,441,0\n3,882,0\n", "line 3 left out as a comment")]
    [InlineData("Name,X,Y\nA,0,0\nB,882,0\nTotal,882,0\n", "line 4 left out as a total")]
    [InlineData("Name,X,Y\nM,,\nA,0,0\nB,882,0\nFrom the survey\n", "lines 2, 5 left out as text")]
    [InlineData("Name,X,Y\nA,0,0\nName,X,Y\nB,882,0\n", "line 3 left out as a repeated heading")]
    [InlineData("X (varas),Y (m)\n0,0\n882,0\n", "\"varas\" is not understood")]
    [InlineData("All in feet\nX,Y\n0,0\n882,0\n", "speaks of feet")]
    [InlineData("# pohjoinen itä\n0 0\n882 0\n", "taken in the order easting, northing")]
    [InlineData("x,y,yaw\n0,0,20\n882,0,\n", "empty on line 3")]
    public void What_is_left_out_or_in_doubt_is_named(string text, string words)
    {
        var problems = new Problems();
        Assert.Equal([0, 882], Open(text, problems).Sites.Select(site => site.X));
        Assert.Contains(words, Assert.Single(problems.All).Message);
    }

    [Fact]
    public void Elevations_yaws_and_types_are_read_and_accounted_for()
    {
        var layout = Open(
            "Farm\nTurbine type,Turbine,X (km),Y (km),Elevation (ft),Yaw offset (clockwise)\nV80,A,0,0,1100,25\n\",B,1,0,1000,-5\n", new());
        Assert.Equal([("A", 30.48, -25.0, "V80"), ("B", 0, 5, "V80")], layout.Sites.Select(at => (at.Name, at.Z, at.Yaw!.Value, at.Type)));
        Assert.EndsWith("2 turbines, on lines 3 to 4; line 1 taken for a title", layout.Account[0]);
        Assert.Equal("  column 3 \"X (km)\": easting, in kilometres", layout.Account[3]);
        Assert.Equal(7, layout.Account.Count);
    }

    private static Site[] Read(string text, Encoding? encoding = null) => Open(text, new(), encoding).Sites;

    private static LayoutSheet Open(string text, Problems problems, Encoding? encoding = null)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["layout.csv"], text, encoding ?? Encoding.UTF8);
        return new(scratch["layout.csv"], diameter: 100, problems);
    }
}
