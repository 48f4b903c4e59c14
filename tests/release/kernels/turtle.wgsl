// A kernel for Linden's slot `turtle`, which computes the turtle's frame after every command.
// It starts as a copy of `scan`. Change anything: the passes, the buffers, the algorithm.
//
//   linden plant --kernel turtle=turtle.wgsl        see it live; it reloads when you save
//   linden kernel check turtle=turtle.wgsl         is it right?
//   linden bench --against turtle=turtle.wgsl      is it faster?
//   linden kernel show turtle/contract   what it is given, and what it must do
//
// Lines that start with two slashes and @ tell Linden how to run the file:
//
//   import NAME                    a built-in file, or a FILE.wgsl of yours beside this one
//   scratch NAME[COUNT]            memory for a storage buffer of yours; add `zeroed` to clear it
//   pass ENTRY over COUNT          run an entry point COUNT times in parallel; passes run in order
//   pass A, B over COUNT repeat N  run A and then B, N times
//
// A COUNT uses + - * /, log2, min, max and the sizes commands, lanes, runs, waves.
// Division and log2 round up.

// The turtle as a prefix product: reduce, scan, then apply, over chunks of commands.
//
// A chunk's spine is the path from its last command towards the root. In depth-first order, only
// commands on the spine can have children in later chunks. The spine leaves the chunk at its
// anchor, which lies on the spine of an earlier chunk, so the anchors form a tree of their own with
// one node a chunk. That small tree is resolved by pointer jumping. The spines follow from the
// anchors, and everything else from the spines.
//
// Every pass is parallel whatever the word's shape, and no workgroup ever waits for another.

//@ import turtle/contract

// A chunk is as short as 32 commands where the adapter has the lanes for that. Longer chunks have
// less spine for their size, which suits an adapter with few.
//@ scratch links[min(commands / 32, lanes) * 2]
//@ scratch spines[commands / 32]

//@ pass reduce over min(commands / 32, lanes)
//@ pass jump over min(commands / 32, lanes) repeat log2(min(commands / 32, lanes)) / 4 * 2
//@ pass spine over min(commands / 32, lanes)
//@ pass rest over min(commands / 32, lanes)

// Links that a round of `jump` follows. An even number of rounds ends in the first half of `links`.
const RADIX = 4u;

const RESOLVED = 0xffffffffu;

// A chunk's anchor, relative to the anchor of the chunk `above`, or to the world once RESOLVED.
struct Link {
    rotation: Precise,
    position: vec3f,
    above: u32,
}

// Two halves, which the rounds of `jump` read and write in turn.
@group(1) @binding(0) var<storage, read_write> links: array<Link>;
// For each group of 32 commands, a bit for each that is on its chunk's spine.
@group(1) @binding(1) var<storage, read_write> spines: array<u32>;

fn groups_a_chunk() -> u32 {
    return ((page.commands + 31u) / 32u + dispatch.count - 1u) / dispatch.count;
}

// A chunk's first group, and the one after its last. The last few chunks can be empty.
fn groups_of(chunk: u32) -> vec2u {
    return min(vec2u(chunk, chunk + 1u) * groups_a_chunk(), vec2u((page.commands + 31u) / 32u));
}

fn join(outer: Link, inner: Link) -> Link {
    let position = outer.position + rotate(rounded(outer.rotation), inner.position);
    return Link(precise_multiply(outer.rotation, inner.rotation), position, outer.above);
}

@compute @workgroup_size(64)
fn reduce(@builtin(global_invocation_id) id: vec3u) {
    let chunk = invocation(id);
    if chunk >= dispatch.count {
        return;
    }
    let groups = groups_of(chunk);
    var at = select(page.commands, min(groups.y * 32u, page.commands) - 1u, groups.x < groups.y);
    for (var after = groups.y; after > groups.x; after--) {
        let group = after - 1u;
        let block = block_of(group * 32u);
        var mask = 0u;
        while at / 32u == group && !is_root(at) {
            mask |= 1u << (at % 32u);
            at = command_in(block, at).parent;
        }
        spines[group] = mask;
    }

    // From the anchor, on up through its own chunk to that chunk's anchor.
    let above = at / 32u / groups_a_chunk();
    let first = groups_of(above).x * 32u;
    var link = Link(Precise(NO_ROTATION, vec4f()), vec3f(), above);
    while at >= first && !is_root(at) {
        let c = command(at);
        let turn = precise_turn_of(c);
        link = join(Link(turn, heading(rounded(turn)) * length_of(c), above), link);
        at = c.parent;
    }
    if is_root(at) {
        let root = frames[at];
        link = join(Link(precise_sum(normalize(root.rotation), vec4f()), root.position, RESOLVED), link);
    }
    links[chunk] = link;
}

@compute @workgroup_size(64)
fn jump(@builtin(global_invocation_id) id: vec3u) {
    let chunk = invocation(id);
    let source = dispatch.round % 2u * dispatch.count;
    let destination = dispatch.count - source;
    if chunk >= dispatch.count {
        return;
    }
    var link = links[source + chunk];
    for (var followed = 1u; followed < RADIX && link.above != RESOLVED; followed++) {
        link = join(links[source + link.above], link);
    }
    links[destination + chunk] = link;
}

// The lowest bit of `mask` that is set, which it clears.
fn take_bit(mask: ptr<function, u32>) -> u32 {
    let bit = firstTrailingBit(*mask);
    *mask &= *mask - 1u;
    return bit;
}

fn advance(frame: Frame, c: Command) -> Frame {
    let rotation = multiply(frame.rotation, turn_of(c));
    return Frame(rotation, frame.position + heading(rotation) * length_of(c));
}

@compute @workgroup_size(64)
fn spine(@builtin(global_invocation_id) id: vec3u) {
    let chunk = invocation(id);
    if chunk >= dispatch.count {
        return;
    }
    let anchor = links[chunk];
    // Steps are summed apart from the anchor's position, which may be large enough to round them.
    var frame = Frame(rounded(anchor.rotation), vec3f());
    let groups = groups_of(chunk);
    for (var group = groups.x; group < groups.y; group++) {
        let block = block_of(group * 32u);
        // Rounding makes a rotation's length drift.
        frame.rotation = normalize(frame.rotation);
        var mask = spines[group];
        while mask != 0u {
            let index = group * 32u + take_bit(&mask);
            frame = advance(frame, command_in(block, index));
            frames[index] = Frame(frame.rotation, anchor.position + frame.position);
        }
    }
}

@compute @workgroup_size(64)
fn rest(@builtin(global_invocation_id) id: vec3u) {
    let chunk = invocation(id);
    if chunk >= dispatch.count {
        return;
    }
    var frame: Frame;
    var previous = RESOLVED;
    let groups = groups_of(chunk);
    for (var group = groups.x; group < groups.y; group++) {
        let block = block_of(group * 32u);
        var mask = ~spines[group] & (0xffffffffu >> (32u - min(page.commands - group * 32u, 32u)));
        while mask != 0u {
            let index = group * 32u + take_bit(&mask);
            let c = command_in(block, index);
            if c.parent != previous {
                frame = frames[c.parent];
            }
            frame = advance(frame, c);
            frames[index] = frame;
            previous = index;
        }
    }
}
