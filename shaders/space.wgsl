// What lies behind a planet: its sky, the sun and the stars.

//@ import air
//@ import shared/hash

@vertex
fn space(@builtin(vertex_index) index: u32) -> Ray {
    return ray_through_corner(index);
}

// One star at most in each cell of a grid on a cube around the eye.
fn stars(direction: vec3f) -> vec3f {
    const CELLS = 70.0;
    let size = abs(direction);
    let on_cube = direction / max(size.x, max(size.y, size.z)) * CELLS;
    let cell = floor(on_cube * 0.99999);
    let key = ln_hash_cell(bitcast<vec3u>(vec3i(cell)), 0u);
    let chances = unpack4x8unorm(key);
    let star = select(cell + 0.25 + 0.5 * chances.xyz, on_cube, abs(on_cube) > vec3f(CELLS - 1e-3));
    let pixels = distance(normalize(star), direction) * view.focal;
    let magnitude = random(key);
    let brightness = 0.0016 / (magnitude + 0.0012) * f32(magnitude < 0.16) * min(view.focal / 1000.0, 1.5);
    return mix(vec3f(1.0, 0.8, 0.6), vec3f(0.65, 0.78, 1.0), chances.w) * brightness * exp(-pixels * pixels * 1.3);
}

@fragment
fn sky(ray: Ray) -> @location(0) vec4f {
    let direction = normalize(ray.direction);
    let eye = air.origin + view.eye.xyz;
    // Only a coarse mesh leaves the planet itself uncovered.
    let closest = -dot(eye, direction);
    let miss = length(eye + direction * closest);
    let floor = min(air.radius, length(eye) - 1.0);
    let is_ground = closest > 0.0 && miss < floor;
    let haze = haze(direction, select(1e30, closest - sqrt(max((floor - miss) * (floor + miss), 0.0)), is_ground), 8u);

    let apart = distance(direction, air.towards_sun);
    let sun = air.sun * (40.0 * saturate((0.008 - apart) * view.focal) + 2e-5 / (apart * apart + 4e-5));
    let night = saturate(1.0 - 25.0 * haze.glow.b - 25.0 * haze.glow.r);
    return dithered(haze.glow + haze.clarity * select(sun + stars(direction) * night, vec3f(), is_ground), ray.position.xy);
}
