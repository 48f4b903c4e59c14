// Places a planet's trees in the cells around the camera, on one face of a cube.
//
// A cell is a column along the face's axis, and has at most one tree, which depends on nothing but the
// cell. The window of cells wraps around, so only those that have just come into it are worked out.

//@ import shared/counted
//@ import shared/dispatch
//@ import shared/midpoint
//@ import shared/species
//@ import shared/woodland
//@ import terrain/* continents
//@ scratch stale[cells]
//@ scratch stale_total[1] zeroed
//@ pass find_stale over cells
//@ pass count_stale over 1
//@ pass place over stale_cells

struct Window {
    land: Woodland,
    // Its lowest cell, the cells along its side, and the units along a cell's.
    low: vec2i,
    side: i32,
    cell: i32,
    axis: u32,
    sign: f32,
    // Where its trees start.
    first: u32,
    seed: u32,
    // The place of the scene's site, and the radius in units that is left open around it.
    site: vec3i,
    clearing: f32,
}

@group(0) @binding(2) var<uniform> window: Window;
// A hash of the cell that each tree was placed for.
@group(0) @binding(3) var<storage, read_write> keys: array<u32>;
@group(0) @binding(4) var<storage, read_write> stale: array<u32>;
@group(0) @binding(5) var<storage, read_write> stale_total: atomic<u32>;
@group(0) @binding(6) var<storage, read_write> stale_count: ln_Counted;

// How far a place is outside the sphere, in units. The squares are summed in halves, as they do not fit.
fn excess(place: vec3i) -> f32 {
    let high = (place + 32768) >> vec3u(16u);
    let low = place - (high << vec3u(16u));
    let excess = f32(dot(high, high) - 24576 * 24576) * 4294967296.0 + f32(dot(high, low)) * 131072.0;
    return (excess + dot(vec3f(low), vec3f(low))) / (2.0 * SPHERE);
}

// The same for the mesh, whose first midpoints are rounded by up to a quarter of a metre on Earth.
fn mesh_excess(direction: vec3f) -> f32 {
    let ends = select(vec3i(-i32(SPHERE)), vec3i(i32(SPHERE)), direction >= vec3f());
    var apex = vec3i(0, ends.y, 0);
    var left = vec3i(ends.x, 0, 0);
    var right = vec3i(0, 0, ends.z);
    for (var depth = 0u; depth < 16u; depth++) {
        let middle = midpoint(left, right);
        let across = cross(direction_of(apex), direction_of(middle));
        left = select(right, left, dot(across, direction) * dot(across, direction_of(left)) > 0.0);
        right = apex;
        apex = middle;
    }
    return excess(apex);
}

fn along_axes(v: vec3i) -> vec3i {
    return select(select(v.yzx, v.zxy, window.axis == 0u), v, window.axis == 2u);
}

fn elevation_at(place: vec3i) -> f32 {
    return clamp(terrain(place), -1.0, 1.0);
}

fn tree_in(cell: vec2i, key: u32) -> Tree {
    let across = cell * window.cell + vec2i((vec2f(random(key + 3u), random(key + 4u)) * 0.8 + 0.1) * f32(window.cell));
    let flat = (vec2f(cell) + 0.5) * f32(window.cell) / SPHERE;
    let out = sqrt(max(1.0 - dot(vec2f(across) / SPHERE, vec2f(across) / SPHERE), 0.0));
    var tree = Tree(vec3i(), NO_TREE);
    if all(abs(flat) < vec2f(0.9)) && all(abs(vec2f(across)) <= vec2f(out * SPHERE)) {
        let rough = along_axes(vec3i(across, i32(out * SPHERE * window.sign)));
        let up = direction_of(rough);
        let place = rough + along_axes(vec3i(0, 0, i32(round((mesh_excess(up) - excess(rough)) / out * window.sign))));
        let unit = planet.radius / SPHERE;
        let elevation = elevation_at(place);
        let raised = place + vec3i(round(up * (elevation * planet.amplitude / unit)));
        let metres = vec3i(vec3f(raised) * unit);
        let cover = cover_at(window.land, metres, vec3f(), up.y, elevation, 0.0, 0.0);
        if random(key + 5u) < cover && length(between(place, window.site)) >= window.clearing {
            let east = normalize(cross(select(vec3f(0.0, 1.0, 0.0), vec3f(1.0, 0.0, 0.0), abs(up.y) > 0.9), up));
            let stride = f32(window.cell);
            let beside = vec2f(elevation_at(place + vec3i(east * stride)), elevation_at(place + vec3i(cross(up, east) * stride)));
            let slope = (beside - elevation) * planet.amplitude / (stride * unit);
            let steepness = 1.0 - inverseSqrt(1.0 + dot(slope, slope));
            let stand = 2.0 + 1.5 * patches(window.land, metres, vec3f(), max(window.land.levels.z - 1, 0));
            if random(key + 5u) < cover * (1.0 - smoothstep(0.1, 0.17, steepness)) {
                tree = Tree(raised, choose_tree(key, stand, warmth_at(window.land, up.y, elevation)));
            }
        }
    }
    return tree;
}

fn cell_at(index: u32) -> vec2i {
    let side = u32(window.side);
    // Adding a multiple of the side keeps the remainder's operands positive.
    let wrapped = vec2u(index % side, index / side) + side - vec2u(window.low + window.side * (0x20000000 / window.side)) % side;
    return window.low + vec2i(wrapped % side);
}

fn key_of(cell: vec2i) -> u32 {
    return hash(ln_hash_cell(vec3u(bitcast<vec2u>(cell), window.axis + 3u * u32(window.sign > 0.0)), window.seed)) | 1u;
}

@compute @workgroup_size(64)
fn find_stale(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count && keys[window.first + invocation(id)] != key_of(cell_at(invocation(id))) {
        stale[atomicAdd(&stale_total, 1u)] = invocation(id);
    }
}

@compute @workgroup_size(1)
fn count_stale() {
    stale_count = ln_counted(atomicLoad(&stale_total));
}

@compute @workgroup_size(64)
fn place(@builtin(global_invocation_id) id: vec3u) {
    ln_load_seed();
    if invocation(id) < atomicLoad(&stale_total) {
        let index = stale[invocation(id)];
        let cell = cell_at(index);
        keys[window.first + index] = key_of(cell);
        trees[window.first + index] = tree_in(cell, key_of(cell));
    }
}
