// A turtle by pointer jumping.
//
// Every command starts with its own transform and a link to its parent. In each round it takes on
// its parent's transform and links to its grandparent, which halves the way to the root.

//@ import turtle/contract

//@ scratch even[commands]
//@ scratch odd[commands]

//@ pass start over commands
//@ pass to_odd, to_even over commands repeat log2(commands) / 2
//@ pass finish over commands

// A command's frame, relative to the frame of the command or root `above`.
struct Link {
    rotation: Precise,
    position: vec3f,
    above: u32,
}

@group(1) @binding(0) var<storage, read_write> even: array<Link>;
@group(1) @binding(1) var<storage, read_write> odd: array<Link>;

fn join(outer: Link, inner: Link) -> Link {
    let position = outer.position + rotate(rounded(outer.rotation), inner.position);
    return Link(precise_multiply(outer.rotation, inner.rotation), position, outer.above);
}

@compute @workgroup_size(256)
fn start(@builtin(global_invocation_id) id: vec3u) {
    let i = invocation(id);
    if i < dispatch.count {
        let c = command(i);
        even[i] = Link(precise_turn_of(c), transform_of(c).position, c.parent);
    }
}

@compute @workgroup_size(256)
fn to_odd(@builtin(global_invocation_id) id: vec3u) {
    let i = invocation(id);
    if i < dispatch.count {
        var link = even[i];
        if !is_root(link.above) {
            link = join(even[link.above], link);
        }
        odd[i] = link;
    }
}

@compute @workgroup_size(256)
fn to_even(@builtin(global_invocation_id) id: vec3u) {
    let i = invocation(id);
    if i < dispatch.count {
        var link = odd[i];
        if !is_root(link.above) {
            link = join(odd[link.above], link);
        }
        even[i] = link;
    }
}

@compute @workgroup_size(256)
fn finish(@builtin(global_invocation_id) id: vec3u) {
    let i = invocation(id);
    if i < dispatch.count {
        let link = even[i];
        frames[i] = compose(frames[link.above], Frame(rounded(link.rotation), link.position));
    }
}
