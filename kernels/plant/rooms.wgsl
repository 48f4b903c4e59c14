// Finds how far the wind may move each frame of a page from its rest, with no piece entering the floor or the pot.
//
// A piece is parted from each of those by a plane, and stays so while neither of its ends crosses that.

//@ import shared/dispatch
//@ import shared/page
//@ pass measure over commands

@group(1) @binding(0) var<storage, read> rest: array<Frame>;
// The complement of each room's bits. It starts at zero, and the greatest is the least room.
@group(1) @binding(1) var<storage, read_write> rooms: array<atomic<u32>>;

// The share of its distance that a frame may move. A piece that is held back stretches by at most about this much.
const ROOM_SHARE = 0.3;

// How far a piece's ends are from the plane of the soil or from a tangent plane of the pot's wall, whichever parts it
// from the pot by more. One that slants past the rim has neither, and cannot move.
fn clear_of_pot(start: vec3f, end: vec3f, radius: f32) -> vec2f {
    let way = (end - start).xz;
    let nearest = start.xz + way * saturate(-dot(start.xz, way) / max(dot(way, way), 1e-30));
    let outwards = nearest / max(length(nearest), 1e-20);
    let beside = vec2f(dot(start.xz, outwards), dot(end.xz, outwards)) - radius;
    let above = vec2f(start.y, end.y);
    // Rounding must not pin a piece that touches.
    let tolerance = vec2f(-1e-5 * page.ln_model_transform.forces.span);
    let by_wall = select(vec2f(), beside, all(beside >= tolerance));
    let by_soil = select(vec2f(), above, all(above >= tolerance));
    return select(by_soil, by_wall, by_wall.x + by_wall.y > by_soil.x + by_soil.y);
}

@compute @workgroup_size(64)
fn measure(@builtin(global_invocation_id) id: vec3u) {
    let index = invocation(id);
    if index >= dispatch.count {
        return;
    }
    let forces = page.ln_model_transform.forces;
    let parent = command(index).parent;
    let start = rest[parent].position;
    let end = rest[index].position;
    var clear = vec2f(start.y, end.y) - forces.floor;
    if forces.pot_radius > 0.0 {
        clear = min(clear, clear_of_pot(start, end, forces.pot_radius));
    }
    // Positive floats are in the same order as their bits.
    let bits = ~bitcast<vec2u>(max(clear * ROOM_SHARE, vec2f(1e-30)));
    atomicMax(&rooms[parent], bits.x);
    atomicMax(&rooms[index], bits.y);
}
