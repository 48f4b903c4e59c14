// What the survey of the ground asks of each kind of ground. A file in `soil/` defines
//
//     fn soil_at(node: vec2i) -> Soil
//
// for a node of the map, counted from its corner.

// src/cover/map.rs describes the fields.
struct Survey {
    across: vec3f,
    side: u32,
    along: vec3f,
    unit: f32,
    up: vec3f,
    undergrowth: f32,
    anchor: vec3i,
    snow: f32,
    first: vec2i,
    sizes: vec2f,
}

@group(0) @binding(1) var<uniform> survey: Survey;

struct Soil {
    // In metres from the map's middle.
    position: vec3f,
    normal: vec3f,
    colour: vec3f,
    // The shares that have grass and that are stony, and 1 unless it is under water or snow.
    grass: f32,
    stones: f32,
    exposed: f32,
}

// From the map's middle to a place of a forest's or a planet's, in metres.
fn from_anchor(place: vec3i) -> vec3f {
    return (vec3f((place >> vec3u(1u)) - (survey.anchor >> vec3u(1u))) * 2.0 + vec3f((place & vec3i(1)) - (survey.anchor & vec3i(1)))) * survey.unit;
}

// Where a node would be if the ground were a plane.
fn on_plane(node: vec2f) -> vec3f {
    let from_middle = node - f32(survey.side / 2u);
    return survey.across * from_middle.x + survey.along * from_middle.y;
}
