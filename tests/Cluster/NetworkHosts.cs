using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Cluster;

/// <summary>
/// Three hosts: network namespaces, each with a name of its own, on a bridge in a fourth. They have no route to anything else, and
/// the machine's own network is not touched.
/// </summary>
internal sealed class NetworkHosts : IDisposable
{
    public static readonly string[] Addresses = ["10.77.0.1", "10.77.0.2", "10.77.0.3"];

    private readonly Scratch scratch = new();
    private readonly string prefix = $"clusterfarm-{Guid.NewGuid():N}-";
    private readonly List<string> made = [];

    /// <summary>Stands in for ssh: <c>RemoteShell [OPTION...] HOST COMMAND...</c>.</summary>
    public string RemoteShell => scratch["remote-shell"];

    public void Start()
    {
        Processes.RequireRoot("make network namespaces");
        Array.ForEach(["ip", "unshare"], Shell.Require);
        var attempt = Shell.Run(scratch.Folder, "ip", "netns", "add", prefix + "switch");
        Skip.If(attempt.ExitCode != 0, $"Network namespaces are not allowed here: {attempt.Errors}");
        made.Add(prefix + "switch");
        Ip("switch", "link add name farm up type bridge");
        foreach (var address in Addresses)
        {
            Shell.Run(scratch.Folder, "ip", "netns", "add", prefix + address).AssertSuccess();
            made.Add(prefix + address);
            Ip("switch", $"link add name port{address[^1]} up master farm type veth peer name eth0 netns {prefix}{address}");
            Ip(address, $"address add {address}/24 dev eth0");
            Ip(address, "link set eth0 up");
            Ip(address, "link set lo up");
        }

        scratch.Write("remote-shell", $$"""
            #!/bin/bash
            while [[ $1 == -* ]]; do shift; done
            host=$1
            shift
            exec ip netns exec "{{prefix}}$host" unshare --uts bash -c "hostname $host; $*"

            """);
        Shell.Run(scratch.Folder, "chmod", "+x", RemoteShell).AssertSuccess();
    }

    /// <summary>The words that run a command on the first host.</summary>
    public string[] OnFirstHost() =>
        ["ip", "netns", "exec", prefix + Addresses[0], "unshare", "--uts", "sh", "-c", $"hostname {Addresses[0]}; exec \"$@\"", "sh"];

    public long BytesReceived(string address) => long.Parse(Shell
        .Run(scratch.Folder, "ip", "netns", "exec", prefix + address, "cat", "/sys/class/net/eth0/statistics/rx_bytes")
        .AssertSuccess().Output);

    public void Dispose()
    {
        made.ForEach(name => Shell.Run(scratch.Folder, "ip", "netns", "delete", name));
        scratch.Dispose();
    }

    private void Ip(string host, string command) =>
        Shell.Run(scratch.Folder, ["ip", "-n", prefix + host, .. command.Split(' ')]).AssertSuccess();
}
