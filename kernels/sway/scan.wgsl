// Wind as a prefix product: reduce, scan, then apply, over chunks of commands.
//
// It has the shape of the turtle's `scan`, which says what spines and anchors are. A link here holds only how far the
// wind has moved its anchor. That is small, so f32 is enough, and with no wind the plant is exactly at rest.

//@ import sway/contract

//@ scratch links[min(commands / 32, lanes) * 2]
//@ scratch spines[commands / 32]

//@ pass reduce over min(commands / 32, lanes)
//@ pass jump over min(commands / 32, lanes) repeat log2(min(commands / 32, lanes)) / 4 * 2
//@ pass spine over min(commands / 32, lanes)
//@ pass others over min(commands / 32, lanes)

// Links that a round of `jump` follows. An even number of rounds ends in the first half of `links`.
const RADIX = 4u;

const RESOLVED = 0xffffffffu;

// The sway of a chunk's anchor if that of the chunk `above` were still, or its whole sway once RESOLVED.
struct Link {
    sway: Sway,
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

@compute @workgroup_size(64)
fn reduce(@builtin(global_invocation_id) id: vec3u) {
    let chunk = invocation(id);
    if chunk >= dispatch.count {
        return;
    }
    let groups = groups_of(chunk);
    var at = select(page.commands, min(groups.y * 32u, page.commands) - 1u, groups.x < groups.y);
    for (var after = groups.y; after > groups.x; after--) {
        let block = block_of((after - 1u) * 32u);
        var mask = 0u;
        while at / 32u == after - 1u && !is_root(at) {
            mask |= 1u << (at % 32u);
            at = command_in(block, at).parent;
        }
        spines[after - 1u] = mask;
    }

    // From the anchor, on up through its own chunk to that chunk's anchor.
    let above = at / 32u / groups_a_chunk();
    let first = groups_of(above).x * 32u;
    var end = rest_of(at).position;
    var link = Link(Sway(NO_ROTATION, vec3f(), end), above);
    while at >= first && !is_root(at) {
        let c = command(at);
        let start = rest_of(c.parent).position;
        link.sway = swayed(own_sway(c, at, start, end), link.sway);
        at = c.parent;
        end = start;
    }
    if is_root(at) {
        link = Link(swayed(sway_of(at), link.sway), RESOLVED);
    }
    links[chunk] = link;
}

@compute @workgroup_size(64)
fn jump(@builtin(global_invocation_id) id: vec3u) {
    let chunk = invocation(id);
    let source = dispatch.round % 2u * dispatch.count;
    if chunk >= dispatch.count {
        return;
    }
    var link = links[source + chunk];
    for (var followed = 1u; followed < RADIX && link.above != RESOLVED; followed++) {
        let outer = links[source + link.above];
        link = Link(swayed(outer.sway, link.sway), outer.above);
    }
    // Rounding makes a rotation's length drift.
    link.sway.turn = normalize(link.sway.turn);
    links[dispatch.count - source + chunk] = link;
}

// Places a command, given its parent's sway, and returns its own.
fn advance(parents: Sway, c: Command, index: u32) -> Sway {
    let rest = rest_of(index);
    let turn = multiply(parents.turn, own_sway(c, index, parents.at, rest.position).turn);
    let sway = Sway(turn, parents.shift + deflection(turn, rest.position - parents.at), rest.position);
    place(index, rest, sway);
    return sway;
}

@compute @workgroup_size(64)
fn spine(@builtin(global_invocation_id) id: vec3u) {
    let chunk = invocation(id);
    if chunk >= dispatch.count {
        return;
    }
    var sway = links[chunk].sway;
    let groups = groups_of(chunk);
    for (var group = groups.x; group < groups.y; group++) {
        let block = block_of(group * 32u);
        sway.turn = normalize(sway.turn);
        for (var mask = spines[group]; mask != 0u; mask &= mask - 1u) {
            let index = group * 32u + firstTrailingBit(mask);
            sway = advance(sway, command_in(block, index), index);
        }
    }
}

@compute @workgroup_size(64)
fn others(@builtin(global_invocation_id) id: vec3u) {
    let chunk = invocation(id);
    if chunk >= dispatch.count {
        return;
    }
    var sway: Sway;
    var previous = RESOLVED;
    let groups = groups_of(chunk);
    for (var group = groups.x; group < groups.y; group++) {
        let block = block_of(group * 32u);
        let all = 0xffffffffu >> (32u - min(page.commands - group * 32u, 32u));
        for (var mask = all & ~spines[group]; mask != 0u; mask &= mask - 1u) {
            let index = group * 32u + firstTrailingBit(mask);
            let c = command_in(block, index);
            if c.parent != previous {
                sway = sway_of(c.parent);
            }
            sway = advance(sway, c, index);
            previous = index;
        }
    }
}
