// The sky: the sun and the stars, seen through the ground's atmosphere. A file in `atmosphere/` defines
//
//     fn sky_along(direction: vec3f) -> AerialPerspective

//@ import atmosphere/* gradient
//@ import lighting
//@ import screen
//@ import stars

// The sun's radius, in radians, and its radiance beside the light that it sheds.
const SUN_RADIUS = 0.017;
const SUN_RADIANCE = 30.0;

@vertex
fn sky_corner(@builtin(vertex_index) index: u32) -> Ray {
    return ray_through_corner(index);
}

@fragment
fn sky(ray: Ray) -> @location(0) vec4f {
    let direction = normalize(ray.direction);
    let apart = distance(direction, environment.towards_sun);
    let disc = SUN_RADIANCE * saturate((SUN_RADIUS - apart) * view.focal) + 2e-5 / (apart * apart + 4e-5);
    var space = environment.air.sun * environment.sun_disc * disc;
    let air = sky_along(direction);
    if HAS_STARS {
        space += stars(direction) * environment.stars * night_vision(air.inscatter);
    }
    return vec4f(air.inscatter + air.transmittance * space, 1.0);
}
