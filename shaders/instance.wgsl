// What a living plant's shaders share. They work in its own frame, where it is one unit across, and so does `view`.
// For a graph, that frame is moved to the eye and magnified.

//@ import plant_material
//@ import material
//@ import shared/direction
//@ import shared/frame
//@ import shared/hash
//@ import shared/view

struct Vertex {
    @location(0) shape: vec4f,
}

// An `ln_Instance` of shared/lists, as vertex attributes.
struct Instance {
    @location(1) start: vec4f,
    @location(2) end: vec4f,
    @location(3) packed: vec4u,
}

// What is too small on screen to be lit pixel by pixel.
struct Lit {
    @builtin(position) position: vec4f,
    @location(0) colour: vec4f,
}

@fragment
fn plain(lit: Lit) -> @location(0) vec4f {
    return lit.colour;
}

// A point and a normal of the plant, in the world.
fn surface_at(local: vec3f, normal: vec3f) -> Surface {
    let turn = plant_material.placement.rotation;
    return Surface(ln_placed(plant_material.placement, local), rotate(turn, normal), rotate(turn, towards_eye(local)));
}

// A point in the frame where the plant is one unit across.
fn in_plant(local: vec3f) -> vec3f {
    return plant_material.anchor + local * plant_material.shrink;
}

// The open sky at a point of that frame, with its direction in the world.
fn open_sky(point: vec3f) -> vec4f {
    let sky = sky_in_canopy(point, plant_material.canopy_tile);
    return vec4f(rotate(plant_material.placement.rotation, sky.xyz), sky.w);
}

// With multisampling, a sliver's values are extrapolated to the centre of the pixel, where they can be far out of range
// and flash. Centroid interpolation would make the picture depend on the order of the instances, on Mesa 22.
fn sky_in_range(sky: vec4f) -> vec4f {
    return clamp(sky, vec4f(-1.0, -1.0, -1.0, 0.0), vec4f(1.0));
}

// Thinner lines would fall between the samples and break up.
const LEAST_RADIUS_PIXELS = 0.42;

fn rotation_of(instance: Instance) -> vec4f {
    return normalize(vec4f(unpack2x16snorm(instance.packed.x), unpack2x16snorm(instance.packed.y)));
}

fn colour_of(instance: Instance) -> u32 {
    return instance.packed.w & 255u;
}

// From 0 before the fire reaches the piece to 1 when it is gone.
fn heat_of(instance: Instance) -> f32 {
    return f32((instance.packed.z & 7u) | ((instance.packed.z >> 13u) & 56u)) / 63.0;
}

// A number from 0 up to 1 that belongs to the piece. `which` picks one of several.
fn chance(instance: Instance, which: u32) -> f32 {
    return random((instance.packed.w & ~255u) | which);
}

// Lists fill in no fixed order, so pieces that lie in one plane get depths of their own. The same
// one then wins in every frame.
fn to_clip(instance: Instance, local: vec3f) -> vec4f {
    let clip = view.clip_from_world * vec4f(local, 1.0);
    return vec4f(clip.xy, clip.z * (1.0 + f32((instance.packed.w >> 8u) % 251u) * 2.5e-7), clip.w);
}
