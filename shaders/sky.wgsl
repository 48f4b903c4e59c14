// The sky: the sun, the moon and the stars, behind the air, the clouds, and a meadow's distant hills.

//@ import lighting
//@ import screen
//@ import stars

// The sun's radius, in radians, and its radiance beside the light that it sheds.
const SUN_RADIUS = 0.011;
const SUN_RADIANCE = 40.0;
// Stars are lost once the sky is this bright.
const STARS_LOST_AT = 0.16;

struct SkyPixel {
    @builtin(position) position: vec4f,
    // With a factor on the air's light in w, for the shadows in it.
    @location(0) direction: vec4f,
}

@vertex
fn sky_corner(@builtin(vertex_index) index: u32) -> SkyPixel {
    let ray = ray_through_grid(index);
    // The air beyond the reach of shadows is lit, and there is most of that where the sky is clearest.
    let near = 1.0 - transmittance_along(environment.atmosphere.air, normalize(ray.direction), environment.atmosphere.ln_shadows.shaft_range).g;
    let all = 1.0 - transmittance_along(environment.atmosphere.air, normalize(ray.direction), 1e12).g;
    let shafts = light_shafts(ray.position.xy * vec2f(0.5, -0.5) + 0.5, 1e12);
    return SkyPixel(ray.position, vec4f(ray.direction, mix(1.0, shafts, saturate(near / max(all, 1e-6)))));
}

// How much of the two ranges covers a direction: in x at all, and in y how much of the land's own colour shows through the haze.
fn distant_hills(direction: vec3f) -> vec2f {
    let around = ln_normalize_or(direction * vec3f(1.0, 0.0, 1.0), vec3f(1.0, 0.0, 0.0)).xz;
    let broad = noise2(around * 7.0 + 11.0);
    let fine = noise2(around * 23.0 + 5.0);
    let heights = environment.distant_hills * vec2f(0.006 + 0.034 * broad + 0.008 * fine, 0.002 + 0.010 * (1.0 - broad) + 0.008 * fine);
    let cover = saturate((heights - direction.y) * view.focal * 0.7) * saturate(environment.distant_hills * 8.0);
    let shows = saturate(direction.y / (heights + 1e-5)) * vec2f(0.14, 0.12) + vec2f(0.3, 0.52);
    return vec2f(max(cover.x, cover.y), mix(shows.x * cover.x, shows.y, cover.y));
}

@fragment
fn sky(pixel: SkyPixel) -> @location(0) vec4f {
    let direction = normalize(pixel.direction.xyz);
    let air = ln_sky_along(environment.atmosphere.ln_mapping, direction);
    let apart = distance(direction, environment.atmosphere.air.towards_sun);
    let disc = SUN_RADIANCE * saturate((SUN_RADIUS - apart) * view.focal) + 6e-5 / (apart * apart + 6e-5);
    var space = environment.sun_at_eye * environment.sun_disc * disc * f32(air.a > 0.0);
    if HAS_NIGHT_SKY {
        let moon = moon_along(direction, environment.atmosphere.air.towards_moon, environment.atmosphere.air.towards_sun) * environment.moon_disc;
        let starlight = environment.stars + environment.night * saturate(1.0 - (air.b + air.r) / STARS_LOST_AT);
        space += (stars(direction) * starlight * saturate(1.0 - moon.a) + moon.rgb) * air.a;
    }
    let clear = air.rgb * pixel.direction.w;
    var colour = clear + space;
    if HAS_CLOUDS {
        let cloud = clouds_at(pixel.position.xy / view.pixels);
        // A cloud hides the sun's disc long before it is opaque.
        colour = (clear + space * (1.0 - cloud.a) * (1.0 - cloud.a)) * (1.0 - cloud.a) + cloud.rgb;
    }
    if HAS_LANDSCAPE {
        let hills = distant_hills(direction);
        colour = mix(mix(colour, clear, hills.x), environment.distant_land, hills.y);
    }
    return vec4f(colour, 1.0);
}
