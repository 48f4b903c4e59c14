// A forest's near trees. An instance is a batch of one tree's pieces.
//
// The pieces are small and overlap many times, so they are lit at their corners.

//@ import daylight
//@ import noise
//@ import shared/direction

@group(1) @binding(3) var<storage, read> parts: array<Part>;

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

struct Shaded {
    @builtin(position) position: vec4f,
    @location(0) colour: vec3f,
    // Where a pattern is read, and how strongly it shows.
    @location(1) pattern: vec4f,
}

struct Piece {
    part: Part,
    rotation: vec4f,
    // The share of its area that shows.
    weight: f32,
    variant: u32,
}

// `all` is how many of this kind the variant has.
fn piece_of(vertex: Vertex, tree: Instance, all: u32) -> Piece {
    let number = (tree.packed.y & 0x3fffffu) * BATCH + u32(vertex.shape.w);
    let part = parts[tree.packed.x + select(0u, u32(vertex.shape.w), number < all)];
    let fade = saturate((tree.lean.w * 1.15 - f32(number)) / (0.3 * tree.lean.w));
    let weight = fade * f32(number < all) * unpack4x8unorm(tree.packed.w).y;
    return Piece(part, normalize(vec4f(unpack2x16snorm(part.packed.x), unpack2x16snorm(part.packed.y))), weight, tree.packed.y >> 22u);
}

fn placed(tree: Instance, point: vec3f) -> vec3f {
    return on_tree(tree.position, tree.rotation, tree.lean.xyz, point);
}

// `facing` is the share of the sun that it catches, `tint` whether it takes the tree's, and `flat` how
// well it holds snow.
fn shaded(tree: Instance, world: vec3f, colour: u32, facing: f32, tint: bool, flat: f32, pattern: vec4f) -> Shaded {
    let up = heading(tree.rotation);
    let clip = (daylight.shadow_from_world * vec4f(world + daylight.towards_sun * 0.03 * tree.position.w, 1.0)).xyz;
    let guessed = sun_in_crown((world - tree.position.xyz) / tree.position.w - 0.55 * up, up);
    let sun = mix(guessed, shadow_tap(clip, vec2f()), within_shadow_map(clip) * unpack4x8unorm(tree.packed.w).z * 0.85);
    let albedo = tinted(sheltered(colour), select(64u, tree.packed.w & 127u, tint));
    let veil = veil_before(world);
    let light = tone(lit(with_snow(albedo, flat), sun * facing * under_clouds(world, daylight.clouds)) * veil.clarity + veil.glow);
    // With no samples to light, it is being drawn into an impostor.
    return Shaded(view.clip_from_world * vec4f(world, 1.0), select(light, sqrt(sheltered(colour)), grove.samples == 0.0), pattern);
}

fn shaded_wood(tree: Instance, piece: Piece, world: vec3f, normal: vec3f, pattern: vec4f) -> Shaded {
    let is_bare = variants[piece.variant].leaves.y == 0u;
    // A trunk sees little sky, but is lit from the side.
    let colour = max(piece.part.packed.w, (piece.part.packed.w & 0xffffffu) | 0x78000000u);
    let facing = saturate(dot(normal, daylight.towards_sun)) + 0.15;
    return shaded(tree, world, colour, facing, is_bare, saturate(dot(normal, heading(tree.rotation))), pattern);
}

@vertex
fn tube(vertex: Vertex, tree: Instance) -> Shaded {
    let variant = variants[tree.packed.y >> 22u];
    let piece = piece_of(vertex, tree, variant.wood.y);
    let own = heading(piece.rotation);
    let facing = select(unpack_direction(piece.part.packed.z), own, vertex.shape.y > 0.5);
    let spoke = rotate(piece.rotation, vec3f(vertex.shape.x, 0.0, vertex.shape.z));
    let outward = spoke - (own + facing) * dot(spoke, facing) / (1.0 + dot(own, facing));
    let centre = mix(piece.part.start, piece.part.end, vertex.shape.y);
    // Its end reaches a little into what follows, and a trunk's foot into the ground, which may slope.
    let overshoot = own * centre.w * select(0.3 * vertex.shape.y, -grove.rooting, centre.y < 1e-4);
    let point = centre.xyz + outward * centre.w * piece.weight + overshoot;
    let world = placed(tree, point);
    let sharpness = smoothstep(1.5, 6.0, centre.w * tree.position.w * pixels_per_unit(world));
    let is_banded = variant.bands > variant.furrows;
    let pattern = select(outward * 6.0 + point * 42.0, outward * 1.1 + point * vec3f(30.0, 190.0, 30.0), is_banded);
    let markings = sharpness * select(variant.furrows, -variant.bands, is_banded);
    return shaded_wood(tree, piece, world, rotate(tree.rotation, outward), vec4f(pattern, markings));
}

@vertex
fn ribbon(vertex: Vertex, tree: Instance) -> Shaded {
    let piece = piece_of(vertex, tree, variants[tree.packed.y >> 22u].wood.y);
    let local = mix(piece.part.start, piece.part.end, vertex.shape.y);
    let centre = placed(tree, local.xyz);
    let own = rotate(tree.rotation, heading(piece.rotation));
    let to_eye = towards_eye(centre);
    let side = ln_perpendicular(own, to_eye);
    let radius = max(local.w * tree.position.w, 0.36 * grove.fineness / pixels_per_unit(centre)) * piece.weight * f32(local.w > 0.0);
    let world = centre + (side * vertex.shape.x + cross(to_eye, side) * (vertex.shape.y * 2.0 - 1.0)) * radius;
    return shaded_wood(tree, piece, world, normalize(side * vertex.shape.x + to_eye), vec4f());
}

fn shaded_blade(tree: Instance, piece: Piece, point: vec3f, normal: vec3f, pattern: vec4f) -> Shaded {
    let world = placed(tree, point);
    let turned = rotate(tree.rotation, normal);
    let incidence = dot(turned, daylight.towards_sun) * sign(dot(turned, towards_eye(world)));
    // Less light passes through a leaf than it reflects. A cluster is many leaves, which face all ways.
    let own = max(incidence, -0.75 * incidence) * 0.95 + 0.2;
    let facing = mix(0.62, own, inverseSqrt(bitcast<f32>(tree.packed.z)));
    let upwards = normal.y * normal.y * unpack4x8unorm(piece.part.packed.w).a;
    return shaded(tree, world, piece.part.packed.w, facing, true, upwards, pattern);
}

@vertex
fn leaf(vertex: Vertex, tree: Instance) -> Shaded {
    let piece = piece_of(vertex, tree, variants[tree.packed.y >> 22u].leaves.y);
    let size = distance(piece.part.start.xyz, piece.part.end.xyz);
    let across = vertex.shape.x;
    let along = vertex.shape.y;
    let flutter = sin(grove.phases.z + f32(piece.part.packed.x & 1023u)) * length(grove.wind) * 12.0;
    let curl = abs(across) * 0.3 * piece.part.start.w + (0.35 * (1.0 - along) + flutter) * along * size;
    let local = vec3f(across * piece.part.start.w, (along - 0.5) * size, curl) * bitcast<f32>(tree.packed.z) * sqrt(piece.weight);
    let point = (piece.part.start.xyz + piece.part.end.xyz) / 2.0 + rotate(piece.rotation, local);
    let normal = rotate(piece.rotation, normalize(vec3f(-across * 0.4, 0.7 * along - 0.35 - flutter, 1.0)));
    return shaded_blade(tree, piece, point, normal, vec4f(across, along, 0.0, 0.0));
}

@vertex
fn facet(vertex: Vertex, tree: Instance) -> Shaded {
    let piece = piece_of(vertex, tree, variants[tree.packed.y >> 22u].facets.y);
    let corners = mat3x3f(piece.part.start.xyz, piece.part.end.xyz, bitcast<vec3f>(piece.part.packed.xyz));
    let middle = corners * vec3f(1.0 / 3.0);
    let corner = corners * vec3f(vec3f(vertex.shape.x) == vec3f(0.0, 1.0, 2.0));
    let normal = ln_normalize_or(cross(corners[1] - corners[0], corners[2] - corners[0]), vec3f(0.0, 1.0, 0.0));
    return shaded_blade(tree, piece, mix(middle, corner, bitcast<f32>(tree.packed.z) * sqrt(piece.weight)), normal, vec4f());
}

@fragment
fn plain(surface: Shaded) -> @location(0) vec4f {
    return vec4f(surface.colour, 1.0);
}

@fragment
fn bark(surface: Shaded) -> @location(0) vec4f {
    let grain = noise3(surface.pattern.xyz);
    let furrowed = (min(abs(grain - 0.5) * 4.0, 1.0) - 0.6) * max(surface.pattern.w, 0.0);
    return vec4f(surface.colour * (1.0 + furrowed + smoothstep(0.58, 0.72, grain) * min(surface.pattern.w, 0.0) * 0.9), 1.0);
}

@fragment
fn veined(surface: Shaded) -> @location(0) vec4f {
    let across = abs(surface.pattern.x);
    let side_veins = abs(fract(surface.pattern.y * 7.0 - across * 1.6) - 0.5);
    let vein = max(1.0 - smoothstep(0.015, 0.05, across), 0.5 * (1.0 - smoothstep(0.02, 0.07, side_veins)));
    return vec4f(surface.colour * (0.93 + 0.1 * side_veins + vein * vec3f(0.55, 0.36, 0.3)), 1.0);
}

@fragment
fn wire(surface: Shaded) -> @location(0) vec4f {
    return vec4f(surface.colour * 0.6, 1.0);
}
