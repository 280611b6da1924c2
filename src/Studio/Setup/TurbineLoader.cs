using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Turbines.Disks;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Studio.Plants;
using ClusterFarm.Studio.Spreadsheets;

namespace ClusterFarm.Studio.Setup;

/// <summary>Tells from its content what kind of turbine a file holds, and reads it.</summary>
/// <param name="home">The folder, within the case, for the files of this type.</param>
internal sealed class TurbineLoader(SetupOptions options, TurbineType type, string home, Problems problems)
{
    private const string Kinds = "give an OpenFAST main file (.fst), a curve turbine's file, a turbine of FLORIS or windIO (.yaml), "
        + "or a CSV table of wind speed, power and thrust with --diameter and --hub-height";

    // Decks switch a manoeuvre off by starting it at 9999.9 s or later.
    private const double LongestRun = 9999;

    private string Prefix => type.Name.Length > 0 ? $"{type.Name}=" : "";

    public CaseTurbine Load()
    {
        if (type.Published is { } described)
        {
            return FromYaml(described);
        }

        if (type.File is not { } path || (path == BuiltInTurbine.Name && !File.Exists(path)))
        {
            RefuseSize("the built-in turbine");
            RefuseOtherAir();
            return BuiltIn();
        }

        var format = OtherFormats.Describe(path);
        if (YamlFile.IsNamedSo(path) || format == OtherFormats.YamlName)
        {
            RefuseSize(path);
            return FromYaml(PublishedTurbine.Read(path, problems));
        }

        if (format is not null)
        {
            throw new InputException(new(path), $"this is {format}, which --turbine does not read; {Kinds}");
        }

        var deck = Deck.Open(path, new(path), new Problems());
        var isMain = Labelled("CompElast") || Path.GetExtension(path).Equals(".fst", StringComparison.OrdinalIgnoreCase);
        if (isMain || Labelled("NumSpeeds") || Labelled("RotorDiam"))
        {
            RefuseSize(path);
            RefuseOtherAir();
            return FromDeck(deck);
        }

        return Labelled("Echo") || Labelled("NumTurbines") || Labelled("NumBlNds")
            ? throw new InputException(new(path), $"this is an input file of a module or a farm, not a turbine's main file; {Kinds}")
            : FromTable(path);

        bool Labelled(string keyword) => deck.FindAll(keyword).Count > 0;
    }

    private void RefuseSize(string what)
    {
        if ((type.Diameter ?? type.HubHeight) is not null)
        {
            throw new InputException(new(type.Diameter is null ? "--hub-height" : "--diameter"),
                $"this goes only with a table of curves, and {what} has its own size; leave the option out");
        }
    }

    private void RefuseOtherAir()
    {
        if (options.AirDensity != CurveCheck.AirDensity)
        {
            throw new InputException(new("--turbine"), $"the plant's density of {options.AirDensity} kg/m³ is applied only to curves from "
                + "a table or a YAML file; remove density from the resource, and set AirDens in the turbine's own file");
        }
    }

    private CaseTurbine BuiltIn()
    {
        var files = new BuiltInTurbine(options, home);
        if (options.Controller is not null || options.ReadTurbine is not null)
        {
            TurbineVariant.Staged(folder => files.Variant(folder, null), copy => Read(copy, _ => BuiltInTurbine.Name));
        }

        return new("generic 5-MW", BuiltInTurbine.Size, BuiltInTurbine.TimeStep, (yaw, _) => files.Variant(options.Folder, yaw))
        {
            Account = options.Controller is null ? [] :
            [
                $"{options.Controller}: controls the pitch and torque of the generic turbine, "
                + (files.ControllerInput is { } input ? $"and reads {input}" : "without an input file (no DISCON.IN is beside it)"),
            ],
        };
    }

    private CaseTurbine FromTable(string path)
    {
        if ((type.Diameter ?? options.Diameter) is not { } diameter || (type.HubHeight ?? options.HubHeight) is not { } height)
        {
            throw new InputException(new(path),
                $"this is no deck, and a table of curves needs --diameter {Prefix}M and --hub-height {Prefix}M");
        }

        if (height < diameter / 2)
        {
            throw new InputException(new("--hub-height"),
                $"{height} puts the rotor of {path} into the ground; use at least {diameter / 2}");
        }

        var table = new CurveSheet(path, diameter, problems);
        return FromCurves($"{diameter}-m rotor", new(diameter, height, table.Curves), path, table.Account) with { TakesSize = true };
    }

    private CaseTurbine FromYaml(PublishedTurbine turbine) =>
        FromCurves(turbine.Name, turbine.Model, turbine.Where.File, [turbine.Account]);

    private CaseTurbine FromCurves(string kind, CurveTurbineModel standard, string path, IReadOnlyList<string> account)
    {
        var model = CurveCheck.InAir(standard, options.AirDensity);
        WarnIfStopped(model, path);
        return new(
            kind, new CurveTurbineDeck(model, path, default).Envelope, TimeStep: null,
            (yaw, step) => Curves(model with { TimeStep = step }, path, yaw))
        {
            IsCurves = true,
            Account = account,
        };
    }

    private TurbineVariant Curves(CurveTurbineModel model, string source, double? yaw)
    {
        var name = $"{home}/curves{TurbineVariant.Tag(yaw)}.dat";
        var yawed = model with { Yaw = double.DegreesToRadians(yaw ?? 0) };
        return new(name, [new(name, path => CurveTurbineFile.Write(path, $"Curves from {Path.GetFileName(source)}", yawed))]);
    }

    private void WarnIfStopped(CurveTurbineModel model, string path)
    {
        if (model.At(options.Wind).Power <= 0)
        {
            problems.Warn(new(path), $"these curves, from {model.Curves[0].WindSpeed:G4} to {model.Curves[^1].WindSpeed:G4} m/s, "
                + $"give no power in the wind of {options.Wind} m/s");
        }
    }

    private CaseTurbine FromDeck(Deck main)
    {
        var kind = Path.GetFileNameWithoutExtension(main.Path);
        if (CurveTurbineFile.TryRead(main.Path, new("--turbine"), new()) is not null)
        {
            var curves = (CurveTurbineDeck)Read(main.Path, same => same);
            WarnIfStopped(curves.Model, main.Path);
            return new(kind, curves.Envelope, curves.TimeStep, (yaw, _) =>
                yaw is null ? new(DeckCopy.NameFrom(options.Folder, main.Path), []) : Curves(curves.Model, main.Path, yaw))
            {
                IsCurves = true,
                Source = main.Path,
            };
        }

        var files = new DeckTurbine(main, options.Controller, home) { Yaws = options.YawControl ? true : null };
        var deck = options.Controller is null && !options.YawControl
            ? Read(main.Path, same => same)
            : TurbineVariant.Staged(folder => files.Variant(folder, null), copy => Read(copy, files.Original));
        return new(kind, deck.Envelope, deck.TimeStep, (yaw, _) => files.Variant(options.Folder, yaw))
        {
            Floats = deck.IsOffshore,
            Source = main.Path,
            LeavesYaw = files.LeavesYaw(options.Duration ?? LongestRun),
            Account = [.. Changes(files, main.Path)],
        };
    }

    private IEnumerable<string> Changes(DeckTurbine files, string path)
    {
        if (options.Controller is not null)
        {
            var role = files.CallsLibrary ? "replaces the controller library of" : "controls the pitch and torque of";
            yield return $"{options.Controller}: {role} {path}, in a copy of its ServoDyn file";
        }

        if (options.YawControl)
        {
            yield return $"{path}: its copy yaws on command, with YawDOF = True, YCMode = 0, and YawManRat = {DeckTurbine.YawRate} "
                + "if that was 0";
        }
    }

    /// <param name="shown">The file that messages are to name for one that is read, which may be a temporary copy.</param>
    private TurbineDeck Read(string path, Func<string, string> shown)
    {
        var found = new Problems();
        var deck = found.Try(() => (options.ReadTurbine ?? TurbineFiles.Read)(path, new("--turbine"), TurbineFiles.Release, found));
        return found.All.FirstOrDefault(problem => problem.IsError) is { } error
            ? throw new InputException(error.Where with { File = shown(error.Where.File) }, error.Message)
            : deck!;
    }
}
