// What lies behind a planet: its sky, the sun and the stars.

//@ import air
//@ import weather/* clear
//@ import stars

@vertex
fn space(@builtin(vertex_index) index: u32) -> Ray {
    return ray_through_corner(index);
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
    let clear = haze.glow + haze.clarity * select(sun + stars(direction) * night, vec3f(), is_ground);
    return dithered(clouded(clear, direction, 1e30), ray.position.xy);
}
