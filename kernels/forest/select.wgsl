// Drops the trees that are out of view, and chooses how much of each of the rest to draw.
//
// A variant's wood is in order of thickness, and its leaves are shuffled, so any level of detail is the
// first so many of each. The leaves that are kept grow to cover what all of them did (Cook and others,
// "Stochastic Simplification of Aggregate Detail", 2007). A small tree fades into its impostor.

//@ import shared/dispatch
//@ import shared/tree
//@ import shared/counted
//@ import shared/draw
//@ scratch near[min(trees, 1048576)]
//@ pass select_trees over trees
//@ pass count_near over min(trees, 1)
//@ pass list_near over near_trees
//@ pass pose over poses
//@ pass arguments over 7

// Lists of batches, and then that of impostors.
const TUBES = 0u;
const COARSE_TUBES = 1u;
const RIBBONS = 2u;
const FINE_LEAVES = 3u;
const LEAVES = 4u;
const FACETS = 5u;
const IMPOSTORS = 6u;

// In pixels.
const RADIUS_FOR_TUBE = 3.5;
const RADIUS_FOR_COARSE_TUBE = 1.3;
const SIDE_FOR_FINE_LEAF = 17.0;
const SIDE_OF_A_CLUSTER = 5.5;

struct IndirectArguments {
    draws: array<ln_DrawIndexed, 7>,
    demand: array<atomic<u32>, 7>,
    // The trees that are large enough for a mesh, and those of them that have no impostor.
    large: atomic<u32>,
    near: atomic<u32>,
}

@group(1) @binding(0) var<storage, read> parts: array<Part>;
@group(1) @binding(1) var<storage, read_write> indirect_arguments: IndirectArguments;
@group(1) @binding(2) var<storage, read_write> batches: array<Batch>;
// A tree's number, with the top bit set if it must show whole.
@group(1) @binding(3) var<storage, read_write> impostors: array<u32>;
// For each list, the first index and the index count of its mesh, as triangles and as lines.
@group(1) @binding(4) var<storage, read> meshes: array<vec4u>;
@group(1) @binding(5) var<storage, read> posed: u32;
@group(1) @binding(6) var<storage, read_write> near: array<u32>;
@group(1) @binding(7) var<storage, read_write> near_count: ln_Counted;

// How many batches of a variant's wood start thicker than a radius.
fn batches_thicker(wood: vec2u, radius: f32) -> u32 {
    var span = vec2u(0u, (wood.y + BATCH - 1u) / BATCH);
    while span.x < span.y {
        let middle = (span.x + span.y) / 2u;
        span = select(vec2u(span.x, middle), vec2u(middle + 1u, span.y), parts[wood.x + middle * BATCH].start.w > radius);
    }
    return span.x;
}

// Lists the batches from `span.x` up to `span.y`, and returns whether there was room for them.
fn list_batches(list: u32, span: vec2u, first: u32, model: Batch) -> bool {
    let start = atomicAdd(&indirect_arguments.demand[list], span.y - span.x);
    var batch = model;
    for (var index = span.x; index < span.y && start + index - span.x < forest_uniforms.capacity; index++) {
        batch.packed.x = first + index * BATCH;
        batch.packed.y = model.packed.y | index;
        batches[list * forest_uniforms.capacity + start + index - span.x] = batch;
    }
    return span.x == span.y || start + span.y - span.x <= forest_uniforms.capacity;
}

// Of `pieces.y` leaves or facets whose side covers `pixels`.
fn list_foliage(list: u32, pieces: vec2u, pixels: f32, model: Batch) -> bool {
    let all = f32(pieces.y);
    let share = select(2.0, pixels * pixels / (SIDE_OF_A_CLUSTER * SIDE_OF_A_CLUSTER), forest_uniforms.selects != 0u);
    // The last of them shrink away, as if there were 0.15 more or less.
    let kept = min(max(all * share, 150.0), all / 0.85);
    var batch = model;
    batch.lean.w = kept;
    batch.packed.z = bitcast<u32>(ln_power(max(all / max(kept, 1.0), 1.0), 0.475));
    return list_batches(list, vec2u(0u, u32(ceil(min(kept * 1.15, all) / f32(BATCH)))), pieces.x, batch);
}

fn list_mesh(s: Seen, pixels: f32, solidity: f32) -> bool {
    let variant = variants[s.variant];
    let nearness = saturate(pixels / TILE - 1.0);
    let fades = s.tint | pack4x8unorm(vec4f(0.0, solidity, nearness, 0.0));
    var batch = Batch(vec4f(s.position, s.size), s.rotation, vec4f(s.lean, 0.0), vec4u(0u, s.variant << 22u, 0u, fades));

    // Twigs that leaves hide can go early. In a bare tree they are the crown.
    let is_bare = variant.leaves.y + variant.facets.y == 0u;
    let wanted = select(1e9, pixels * pixels * select(0.014, 0.25, is_bare), forest_uniforms.selects != 0u);
    batch.lean.w = min(wanted, f32(variant.wood.y) / 0.85);
    let end = u32(ceil(min(batch.lean.w * 1.15, f32(variant.wood.y)) / f32(BATCH)));
    let tubes = min(batches_thicker(variant.wood, RADIUS_FOR_TUBE / pixels), end);
    let coarse = min(batches_thicker(variant.wood, RADIUS_FOR_COARSE_TUBE / pixels), end);
    let leaf_pixels = variant.leaf_side * pixels;
    return list_batches(TUBES, vec2u(0u, tubes), variant.wood.x, batch)
        && list_batches(COARSE_TUBES, vec2u(tubes, coarse), variant.wood.x, batch)
        && list_batches(RIBBONS, vec2u(coarse, end), variant.wood.x, batch)
        && list_foliage(select(LEAVES, FINE_LEAVES, leaf_pixels > SIDE_FOR_FINE_LEAF), variant.leaves, leaf_pixels, batch)
        && list_foliage(FACETS, variant.facets, variant.facet_side * pixels, batch);
}

// How much of a tree's mesh shows.
fn solidity_at(pixels: f32) -> f32 {
    return select(1.0, saturate((pixels - TILE) / (TILE * 0.2)), forest_uniforms.selects != 0u);
}

fn list_impostor(tree: u32, is_whole: bool) {
    impostors[atomicAdd(&indirect_arguments.demand[IMPOSTORS], 1u)] = tree | u32(is_whole) << 31u;
}

fn is_in_view(centre: vec3f, reach: f32) -> bool {
    let point = vec4f(centre, 1.0);
    let sides = vec4f(dot(view.planes[0], point), dot(view.planes[1], point), dot(view.planes[2], point), dot(view.planes[3], point));
    return (all(sides >= vec4f(-reach)) & (dot(view.planes[4], point) >= -reach)) | (forest_uniforms.culls == 0u);
}

@compute @workgroup_size(64)
fn select_trees(@builtin(global_invocation_id) id: vec3u) {
    let index = min(invocation(id), dispatch.count - 1u);
    let tree = trees[index];
    if index != invocation(id) || (tree.packed & 1023u) == NO_TREE {
        return;
    }
    let s = seen(tree);
    let centre = s.position + heading(s.rotation) * 0.5 * s.size;
    let pixels = pixels_across(centre, s.size);
    let shown = presence(s, pixels);
    // A variant is a unit across, but need not be centred on its root. Clusters and wind reach further.
    let reach = 0.65 + shown.y * (variants[s.variant].radius + 0.03) + 4.0 * length(forest_uniforms.wind);
    if !is_in_view(centre, s.size * shown.y * reach) {
        return;
    }
    if shown.x > 0.0 {
        list_impostor(index, false);
    }
    // The few near trees get a pass of their own, so that the many far ones do not wait for them.
    if solidity_at(pixels) > 0.0 && distance(forest_uniforms.viewer, s.position) < forest_uniforms.range {
        let place = atomicAdd(&indirect_arguments.large, 1u);
        if place < arrayLength(&near) {
            near[place] = index | u32(shown.x > 0.0) << 31u;
        } else if shown.x == 0.0 {
            list_impostor(index, true);
        }
    }
}

@compute @workgroup_size(1)
fn count_near() {
    near_count = ln_counted(min(atomicLoad(&indirect_arguments.large), arrayLength(&near)));
}

@compute @workgroup_size(32)
fn list_near(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= min(atomicLoad(&indirect_arguments.large), arrayLength(&near)) {
        return;
    }
    let entry = near[invocation(id)];
    let s = seen(trees[entry & 0x7fffffffu]);
    let pixels = pixels_across(s.position + heading(s.rotation) * 0.5 * s.size, s.size);
    let fits = list_mesh(s, pixels, solidity_at(pixels));
    let has_impostor = entry >= 0x80000000u;
    atomicAdd(&indirect_arguments.near, u32(fits && !has_impostor));
    // A full list costs a tree its detail, and never its place.
    if !fits && !has_impostor {
        list_impostor(entry, true);
    }
}

// Lays a variant out in all of its impostor's views, for a camera that looks along -Z at a unit a tile.
@compute @workgroup_size(32)
fn pose(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let tile = vec2f(vec2u(invocation(id) % BEARINGS, invocation(id) / BEARINGS));
    let halves = tile * vec2f(-3.14159265 / f32(BEARINGS), ELEVATION_STEP / 2.0);
    let variant = variants[posed];
    var s: Seen;
    s.variant = posed;
    s.tint = 64u;
    s.size = 1.0 / tile_side(variant);
    s.rotation = multiply(vec4f(sin(halves.y), 0.0, 0.0, cos(halves.y)), vec4f(0.0, sin(halves.x), 0.0, cos(halves.x)));
    s.position = vec3f(tile.x + 0.5, -tile.y - 0.5, 0.0) - heading(s.rotation) * variant.height * 0.5 * s.size;
    // At more than the detail that it takes over from, as the atlas is drawn large and shrunk.
    list_mesh(s, TILE * 1.3, 1.0);
}

@compute @workgroup_size(8)
fn arguments(@builtin(global_invocation_id) id: vec3u) {
    let list = invocation(id);
    if list < dispatch.count {
        let demand = atomicLoad(&indirect_arguments.demand[list]);
        let mesh = select(meshes[list].xy, meshes[list].zw, view.ln_edges != 0u);
        let instances = select(min(demand, forest_uniforms.capacity), (demand + BATCH - 1u) / BATCH, list == IMPOSTORS);
        indirect_arguments.draws[list] = ln_DrawIndexed(mesh.y, instances, mesh.x, 0, 0u);
    }
}
