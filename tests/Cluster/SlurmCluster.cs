using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Cluster;

/// <summary>A real SLURM cluster of two nodes on 127.0.0.1, with its own key, ports and folders. It starts on first use.</summary>
public sealed class SlurmCluster : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly List<Process> daemons = [];
    private readonly Dictionary<string, string> environment = new(Launch.Local);

    /// <summary>Submits a script of deploy/slurm, and returns the job's number. Its output goes to job.log.</summary>
    internal string Submit(string folder, string[] options, string script, string[] arguments, string mpi = "pmi2")
    {
        Start();
        return Shell.Run(
            folder,
            new Dictionary<string, string>(environment) { ["CLUSTERFARM"] = Paths.Executable, ["SLURM_MPI_TYPE"] = mpi },
            ["sbatch", "--parsable", "--output=job.log", .. options, Path.Combine(Paths.Repository, "deploy/slurm", script), .. arguments])
            .AssertSuccess().Output.Trim();
    }

    internal string Command(params string[] command) => Shell.Run(scratch.Folder, environment, command).AssertSuccess().Output;

    /// <summary>Waits until a job, or every element of an array, has left the queue, and returns what SLURM knows of it.</summary>
    internal string AwaitEnd(string job)
    {
        Processes.Await(() => Command("squeue", "--noheader", "--jobs", job).Length == 0, Diagnosis, pollMilliseconds: 250);
        return Command("scontrol", "show", "job", job);
    }

    public void Dispose()
    {
        if (daemons.Count > 1)
        {
            Shell.Run(scratch.Folder, environment, "scancel", "--signal=KILL", "--full", "--partition=farm");
        }

        foreach (var daemon in Enumerable.Reverse(daemons))
        {
            daemon.Kill(entireProcessTree: true);
            daemon.WaitForExit();
            daemon.Dispose();
        }

        scratch.Dispose();
    }

    private static int[] FreePorts(int count)
    {
        var listeners = Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, 0)).ToList();
        listeners.ForEach(listener => listener.Start());
        var ports = listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port).ToArray();
        listeners.ForEach(listener => listener.Dispose());
        return ports;
    }

    private void Start()
    {
        Processes.RequireRoot("start SLURM");
        Array.ForEach(["munged", "slurmctld", "slurmd", "sbatch"], Shell.Require);
        if (daemons.Count > 0)
        {
            return;
        }

        var ports = FreePorts(3);
        environment["SLURM_CONF"] = scratch.Write("slurm.conf", $"""
            ClusterName=test
            SlurmctldHost=localhost(127.0.0.1)
            SlurmctldPort={ports[0]}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            SlurmUser=root
            AuthInfo=socket={scratch["munge.socket"]},cred_expire=5
            StateSaveLocation={scratch["state"]}
            SlurmdSpoolDir={scratch["spool-%n"]}
            TmpFS={scratch.Folder}
            SlurmctldPidFile={scratch["slurmctld.pid"]}
            SlurmdPidFile={scratch["%n.pid"]}
            SlurmctldLogFile={scratch["slurmctld.log"]}
            SlurmdLogFile={scratch["%n.log"]}
            MailProg=/bin/true
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=sched_interval=1,batch_sched_delay=0,bf_interval=1
            SlurmdParameters=config_overrides
            NodeName=one NodeHostname=localhost NodeAddr=127.0.0.1 Port={ports[1]} CPUs=4
            NodeName=two NodeHostname=localhost NodeAddr=127.0.0.1 Port={ports[2]} CPUs=4
            PartitionName=farm Nodes=one,two Default=YES State=UP

            """);
        File.WriteAllBytes(scratch["munge.key"], RandomNumberGenerator.GetBytes(128));
        Daemon(
            "munged", "--foreground", "--force", $"--key-file={scratch["munge.key"]}", $"--socket={scratch["munge.socket"]}",
            $"--pid-file={scratch["munge.pid"]}", $"--seed-file={scratch["munge.seed"]}");
        Processes.Await(() => Path.Exists(scratch["munge.socket"]), () => "munged did not start");
        Daemon("slurmctld", "-D");
        Daemon("slurmd", "-D", "-N", "one");
        Daemon("slurmd", "-D", "-N", "two");
        Processes.Await(
            () => Shell.Run(scratch.Folder, environment, "sinfo", "--noheader", "--format=%D %T").Output.Trim() == "2 idle",
            Diagnosis, 250);
    }

    private void Daemon(params string[] command)
    {
        var daemon = Shell.Start(scratch.Folder, environment, command);
        daemon.BeginOutputReadLine();
        daemon.BeginErrorReadLine();
        daemons.Add(daemon);
    }

    private string Diagnosis() => string.Concat(Directory.GetFiles(scratch.Folder, "*.log").Select(File.ReadAllText));
}
