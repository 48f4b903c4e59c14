// The light, air and weather of a frame, which every shader takes from here. src/render/environment.rs
// describes the fields. Positions are in metres from the camera, and colours are linear.

struct Cascades {
    light_from_world: mat3x3f,
    centre_x: vec4f,
    centre_y: vec4f,
    centre_z: vec4f,
    scale: vec4f,
    scale_along: vec4f,
    depth_scale: vec4f,
    depth_bias: vec4f,
    outermost: vec4f,
    holds_all: f32,
    is_sharp: f32,
    texel: f32,
}

struct Air {
    origin: vec3f,
    radius: f32,
    gas: vec3f,
    scale_height: f32,
    sun: vec3f,
    dust: f32,
}

struct PlantLight {
    local_from_world: vec4f,
    position: vec3f,
    inverse_size: f32,
    fire: vec4f,
    canopy_tile: vec2f,
    scorch: f32,
}

struct Environment {
    shadows: Cascades,
    air: Air,
    eye: vec3f,
    snow: f32,
    origin: vec3f,
    clouds: f32,
    up: vec3f,
    stars: f32,
    towards_sun: vec3f,
    sun_disc: f32,
    sun: vec3f,
    thin_haze: f32,
    sky_light: vec3f,
    canopy_scale: f32,
    ground_light: vec3f,
    plant_count: u32,
    zenith: vec3f,
    distant_hills: f32,
    @size(16) horizon: vec3f,
    @size(16) ground: vec3f,
    @size(16) distant_land: vec3f,
    @size(16) extinction: vec3f,
    @size(16) haze: vec3f,
    @size(16) gas_haze: vec3f,
    @size(16) dust_haze: vec3f,
    plants: array<PlantLight, 8>,
}

@group(1) @binding(0) var<uniform> environment: Environment;

// What the frame has. A pipeline is compiled without the rest, as a software adapter runs both arms of an `if`.
override HAS_SHADOWS: bool = false;
override HAS_TERRAIN_SHADOWS: bool = false;
override HAS_CLOUD_SHADOWS: bool = false;
override HAS_CLOUD_LAYER: bool = false;
override HAS_SCATTERING: bool = false;
override HAS_LANDSCAPE: bool = false;
override HAS_STARS: bool = false;
override HAS_PLANTS: bool = false;
override HAS_SEVERAL_PLANTS: bool = false;
override HAS_FIRE: bool = false;
override HAS_FOREST: bool = false;
// Whether the quality is `fast`.
override IS_SPARING: bool = false;
