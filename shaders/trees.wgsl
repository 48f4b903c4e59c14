// A forest's near trees. An instance is a batch of one tree's pieces.
//
// The pieces are small and overlap many times, so they are lit at their corners.

//@ import forest_light
//@ import shared/direction

@group(1) @binding(3) var<storage, read> ln_parts: array<ln_Part>;

// xyz: as in the shaders of a single plant. w: which piece of the batch.
struct Vertex {
    @location(0) shape: vec4f,
}

// A `Batch`, as vertex attributes.
struct Instance {
    @location(1) position: vec4f,
    @location(2) rotation: vec4f,
    @location(3) lean: vec4f,
    @location(4) packed: vec4u,
}

// Impostors store the square root of the colour, and are lit when they are drawn.
override BAKES_IMPOSTOR: bool = false;
// How many of their radii trunks reach into the ground, which may slope.
const ROOT_DEPTH = 2.5;

struct Shaded {
    @builtin(position) position: vec4f,
    @location(0) colour: vec3f,
    // For a leaf, the place on its blade.
    @location(1) blade: vec2f,
}

struct Trunk {
    @builtin(position) position: vec4f,
    @location(0) colour: vec3f,
    // The point on the variant, with its furrows in w; the direction from the axis, with its bands.
    @location(1) point: vec4f,
    @location(2) outward: vec4f,
    @location(3) radius_pixels: f32,
}

struct Piece {
    part: ln_Part,
    rotation: vec4f,
    // The share of its area that shows.
    weight: f32,
    variant: u32,
}

// `all` is how many of this kind the variant has.
fn piece_of(vertex: Vertex, tree: Instance, all: u32) -> Piece {
    let number = (tree.packed.y & 0x3fffffu) * ln_BATCH + u32(vertex.shape.w);
    let part = ln_parts[tree.packed.x + select(0u, u32(vertex.shape.w), number < all)];
    let fade = saturate((tree.lean.w * 1.15 - f32(number)) / (0.3 * tree.lean.w));
    let weight = fade * f32(number < all) * unpack4x8unorm(tree.packed.w).y;
    return Piece(part, normalize(vec4f(unpack2x16snorm(part.packed.x), unpack2x16snorm(part.packed.y))), weight, tree.packed.y >> 22u);
}

// A point of a variant, which is one unit across, on a tree. The bend is continuous, so joints hold.
fn placed(tree: Instance, point: vec3f) -> vec3f {
    let limbs = sin(ln_forest.phases.y + dot(point, vec3f(9.0, 5.0, 7.0)) + tree.rotation.y * 40.0) * dot(point.xz, point.xz) * 2.0;
    return tree.position.xyz + (rotate(tree.rotation, point) + tree.lean.xyz * (point.y * point.y) + ln_forest.wind * limbs) * tree.position.w;
}

// A colour, dimmed by how little of the sky it sees.
fn sheltered(packed: u32) -> vec3f {
    let stored = unpack4x8unorm(packed);
    return stored.rgb * stored.rgb * mix(0.34, 1.0, stored.a);
}

// A near tree takes its shade from the shadow maps, and one that is about to become an impostor estimates it.
fn sun_on_tree(tree: Instance, world: vec3f) -> f32 {
    let up = heading(tree.rotation);
    let size = tree.position.w;
    let estimate = sun_in_crown((world - tree.position.xyz) / size - 0.55 * up, up, environment.towards_sun);
    let shadow = sun_shadow(world + environment.towards_sun * 0.03 * size, vec3f(), 0.0);
    let mapped = shadow.coverage * unpack4x8unorm(tree.packed.w).z * 0.85;
    return mix(estimate, shadow.visibility, mapped) * sun_over_tree(tree.position.xyz, up, size);
}

fn shaded(world: vec3f, normal: vec3f, colour: u32, radiance: vec3f, blade: vec2f) -> Shaded {
    let seen = select(shown(radiance, world, normal).rgb, sqrt(sheltered(colour)), BAKES_IMPOSTOR);
    return Shaded(view.clip_from_world * vec4f(world, 1.0), seen, blade);
}

fn shaded_wood(tree: Instance, piece: Piece, world: vec3f, normal: vec3f) -> Shaded {
    // A trunk sees little sky, but is lit from the side.
    let colour = max(piece.part.packed.w, (piece.part.packed.w & 0xffffffu) | 0x78000000u);
    // Only a bare tree's wood takes its tint.
    let tint = select(64u, tree.packed.w & 127u, ln_variants[piece.variant].leaves.y == 0u);
    let albedo = with_snow(tinted(sheltered(colour), tint), saturate(dot(normal, heading(tree.rotation))));
    let sun = sun_on_tree(tree, world);
    let sky = sky_in_forest(world, normal) + environment.sun * (0.1 + 0.15 * sun);
    return shaded(world, normal, colour, wood_radiance(albedo, normal, sun, sky), vec2f());
}

@vertex
fn tube(vertex: Vertex, tree: Instance) -> Trunk {
    let variant = ln_variants[tree.packed.y >> 22u];
    let piece = piece_of(vertex, tree, variant.wood.y);
    let own = heading(piece.rotation);
    let outward = tube_outward(piece.rotation, vertex.shape.xz, select(unpack_direction(piece.part.packed.z), own, vertex.shape.y > 0.5));
    let centre = mix(piece.part.start, piece.part.end, vertex.shape.y);
    // Its end reaches a little into what follows.
    let overshoot = own * centre.w * select(0.3 * vertex.shape.y, -ROOT_DEPTH * f32(!BAKES_IMPOSTOR), centre.y < 1e-4);
    let point = centre.xyz + outward * centre.w * piece.weight + overshoot;
    let world = placed(tree, point);
    let lit = shaded_wood(tree, piece, world, rotate(tree.rotation, outward));
    let radius_pixels = centre.w * tree.position.w * pixels_per_unit(world);
    let shows = smoothstep(1.5, 6.0, radius_pixels) * f32(SHOW == 0u);
    return Trunk(lit.position, lit.colour, vec4f(point, variant.furrows * shows), vec4f(outward, variant.bands * shows), radius_pixels);
}

@vertex
fn ribbon(vertex: Vertex, tree: Instance) -> Shaded {
    let piece = piece_of(vertex, tree, ln_variants[tree.packed.y >> 22u].wood.y);
    let local = mix(piece.part.start, piece.part.end, vertex.shape.y);
    let centre = placed(tree, local.xyz);
    let own = rotate(tree.rotation, heading(piece.rotation));
    let to_eye = towards_eye(centre);
    let side = ln_perpendicular(own, to_eye);
    let radius = max(local.w * tree.position.w, 0.36 * ln_forest.fineness / pixels_per_unit(centre)) * piece.weight * f32(local.w > 0.0);
    let world = centre + (side * vertex.shape.x + cross(to_eye, side) * (vertex.shape.y * 2.0 - 1.0)) * radius;
    return shaded_wood(tree, piece, world, normalize(side * vertex.shape.x + to_eye));
}

fn shaded_blade(tree: Instance, piece: Piece, point: vec3f, normal: vec3f, blade: vec2f) -> Shaded {
    let world = placed(tree, point);
    let turned = rotate(tree.rotation, normal);
    let near_normal = turned * select(-1.0, 1.0, dot(turned, towards_eye(world)) > 0.0);
    // A leaf that has grown to stand for many is lit as they would be.
    let cosines = mix(CLUSTER_COSINES, leaf_cosines(near_normal), inverseSqrt(bitcast<f32>(tree.packed.z)));
    let colour = piece.part.packed.w;
    let albedo = with_snow(tinted(sheltered(colour), tree.packed.w & 127u), normal.y * normal.y * unpack4x8unorm(colour).a);
    let radiance = leaf_radiance(albedo, cosines, sun_on_tree(tree, world), CROWN_OPENNESS, sky_in_forest(world, near_normal));
    return shaded(world, near_normal, colour, radiance, blade);
}

@vertex
fn leaf(vertex: Vertex, tree: Instance) -> Shaded {
    let piece = piece_of(vertex, tree, ln_variants[tree.packed.y >> 22u].leaves.y);
    let size = distance(piece.part.start.xyz, piece.part.end.xyz);
    let across = vertex.shape.x;
    let along = vertex.shape.y;
    let flutter = sin(ln_forest.phases.z + f32(piece.part.packed.x & 1023u)) * length(ln_forest.wind) * 12.0;
    let curl = abs(across) * 0.3 * piece.part.start.w + (0.35 * (1.0 - along) + flutter) * along * size;
    let local = vec3f(across * piece.part.start.w, (along - 0.5) * size, curl) * bitcast<f32>(tree.packed.z) * sqrt(piece.weight);
    let point = (piece.part.start.xyz + piece.part.end.xyz) / 2.0 + rotate(piece.rotation, local);
    let normal = rotate(piece.rotation, normalize(vec3f(-across * 0.4, 0.7 * along - 0.35 - flutter, 1.0)));
    return shaded_blade(tree, piece, point, normal, vec2f(across, along));
}

@vertex
fn facet(vertex: Vertex, tree: Instance) -> Shaded {
    let piece = piece_of(vertex, tree, ln_variants[tree.packed.y >> 22u].facets.y);
    let corners = mat3x3f(piece.part.start.xyz, piece.part.end.xyz, bitcast<vec3f>(piece.part.packed.xyz));
    let middle = corners * vec3f(1.0 / 3.0);
    let corner = corners * vec3f(vec3f(vertex.shape.x) == vec3f(0.0, 1.0, 2.0));
    let normal = ln_normalize_or(cross(corners[1] - corners[0], corners[2] - corners[0]), vec3f(0.0, 1.0, 0.0));
    return shaded_blade(tree, piece, mix(middle, corner, bitcast<f32>(tree.packed.z) * sqrt(piece.weight)), normal, vec2f());
}

@fragment
fn plain(@location(0) colour: vec3f) -> @location(0) vec4f {
    return vec4f(colour, 1.0);
}

@fragment
fn bark(trunk: Trunk) -> @location(0) vec4f {
    let pattern = bark_pattern(trunk.point.xyz, trunk.outward.xyz, trunk.point.w, trunk.outward.w, trunk.radius_pixels);
    return vec4f(trunk.colour * pattern.shade, 1.0);
}

@fragment
fn veined(leaf: Shaded) -> @location(0) vec4f {
    return vec4f(leaf.colour * veins(leaf.blade, 0.7 * f32(SHOW == 0u)), 1.0);
}

@fragment
fn wire(@location(0) colour: vec3f) -> @location(0) vec4f {
    return vec4f(colour * 0.6, 1.0);
}
