// The hills under a forest. An instance is a row of the grid.

//@ import dapple
//@ import meadow
//@ import shared/hills

@group(1) @binding(5) var<uniform> hills: Hills;

struct Slope {
    @builtin(position) position: vec4f,
    @location(0) world: vec3f,
    @location(1) normal: vec3f,
}

@vertex
fn hillside(@builtin(vertex_index) vertex: u32, @builtin(instance_index) row: u32) -> Slope {
    let point = vec2f(vec2u(vertex / 2u, row + vertex % 2u)) - hills.half;
    let world = vec3f(point.x * hills.cell, hill_at(hills, point), point.y * hills.cell);
    let fall = world.y - vec2f(hill_at(hills, point + vec2f(0.5, 0.0)), hill_at(hills, point + vec2f(0.0, 0.5)));
    let normal = vec3f(fall.x, hills.cell / 2.0, fall.y);
    return Slope(view.clip_from_world * vec4f(world, 1.0), world, normalize(normal));
}

@fragment
fn grass(slope: Slope) -> @location(0) vec4f {
    let ray = view.eye.xyz - slope.world;
    let footprint = length(ray) / (view.focal * sqrt(max(dot(towards_eye(slope.world), slope.normal), 1e-4)));
    let clear = under_clouds(slope.world, light.clouds);
    return dithered(meadow(slope.world, slope.normal, footprint, clear), slope.position.xy);
}

@fragment
fn wire(slope: Slope) -> @location(0) vec4f {
    return vec4f(light.ground * 0.4, 1.0);
}
