namespace ClusterFarm.Comm;

/// <summary>A first-in, first-out list threaded through the messages themselves.</summary>
internal struct MessageQueue
{
    private Message? first;
    private Message? last;

    public readonly bool IsEmpty => first is null;

    public void Enqueue(Message message)
    {
        message.Next = null;
        if (first is null)
        {
            first = message;
        }
        else
        {
            last!.Next = message;
        }

        last = message;
    }

    public Message? Dequeue()
    {
        var message = first;
        first = message?.Next;
        return message;
    }
}
