// An atmosphere: gas and dust that thin exponentially with height, and a layer of ozone. Points are in metres from the
// planet's centre. Level ground counts as the top of a planet of Earth's size.

// src/sky/air.rs has its twin.
struct Air {
    // Where the eye is, and the radius at which the air is densest.
    eye: vec3f,
    radius: f32,
    // The optical depth of the gas, looking straight up from that radius; and the height over which it thins by a factor of e.
    gas: vec3f,
    scale_height: f32,
    // The optical depths of the ozone, which only absorbs, and of the dust.
    ozone: vec3f,
    dust: f32,
    // The light of the sun and of the moon above the air, as the colour that it gives a white surface; and their directions.
    @size(16) sun: vec3f,
    @size(16) moon: vec3f,
    @size(16) towards_sun: vec3f,
    @size(16) towards_moon: vec3f,
    // The same for whichever of the two casts shadows.
    @size(16) light: vec3f,
    @size(16) towards_light: vec3f,
}

// In scale heights: where the air is taken to end, and where the ozone is.
const AIR_TOP = 9.0;
const OZONE_HEIGHT = 3.0;
// The dust thins this many times as fast as the gas.
const DUST_THINNING = 5.0;

// In scale heights above the densest air.
fn height_of(air: Air, point: vec3f) -> f32 {
    return max((length(point) - air.radius) / air.scale_height, -0.5);
}

// Half the way through a sphere, for a ray that passes its centre at a distance of `miss`.
fn half_chord(radius: f32, miss: f32) -> f32 {
    return sqrt(max((radius - miss) * (radius + miss), 0.0));
}

// How far along a ray it enters a sphere about the centre, and leaves it. Where it misses, the two are the same.
fn span_in_sphere(start: vec3f, direction: vec3f, radius: f32) -> vec2f {
    let closest = -dot(start, direction);
    return closest + vec2f(-1.0, 1.0) * half_chord(radius, length(start + direction * closest));
}

// The gas and the dust from a point to space, each in its own scale heights of the densest air. `rising` is the cosine of the
// angle from the zenith. This is Schüler's approximation of the Chapman function (GPU Pro 3, 2012).
fn ln_air_mass(air: Air, height: f32, rising: f32) -> vec2f {
    const THINNING = vec2f(1.0, DUST_THINNING);
    let ground = air.radius / air.scale_height;
    let grazing = sqrt(1.57 * (ground + height) * THINNING);
    let outwards = grazing / ((grazing - 1.0) * abs(rising) + 1.0) * exp(-height * THINNING);
    // A ray that first descends passes its lowest point, and has twice the air from there, less the rest.
    let lowest = (ground + height) * sqrt(1.0 - min(rising * rising, 1.0)) - ground;
    return select(2.0 * grazing * exp(min(-lowest * THINNING, vec2f(20.0))) - outwards, outwards, rising >= 0.0);
}

// The same for the ozone, which a ray from below crosses once, and one from above twice or never.
fn ln_ozone_mass(air: Air, height: f32, rising: f32) -> f32 {
    let ground = air.radius / air.scale_height;
    let under = OZONE_HEIGHT + ground - (ground + height) * sqrt(1.0 - min(rising * rising, 1.0));
    let slant = inverseSqrt(2.0 * (max(under, 0.0) + 0.7) / (ground + OZONE_HEIGHT));
    let crossings = mix(2.0 * saturate(-rising * 20.0), 1.0, saturate((OZONE_HEIGHT + 1.0 - height) / 2.0));
    return slant * crossings * saturate(1.0 + under / 2.0);
}

fn ln_transmittance_to_space(air: Air, height: f32, rising: f32) -> vec3f {
    let mass = ln_air_mass(air, height, rising);
    // The planet casts a shadow even where it has no air.
    let lowest = (air.radius / air.scale_height + height) * sqrt(1.0 - min(rising * rising, 1.0)) - air.radius / air.scale_height;
    let clears = select(saturate(2.0 + 2.0 * (lowest - min(height, 0.0))), 1.0, rising >= 0.0);
    return exp(-air.gas * mass.x - air.dust * mass.y - air.ozone * ln_ozone_mass(air, height, rising)) * clears;
}

// The share of the light from a direction that gets through to a point.
fn transmittance_to_space(air: Air, point: vec3f, towards: vec3f) -> vec3f {
    return ln_transmittance_to_space(air, height_of(air, point), dot(normalize(point), towards));
}

// The share of the light that gets from `range` metres along a ray to the eye.
fn transmittance_along(air: Air, direction: vec3f, range: f32) -> vec3f {
    let span = clamp(span_in_sphere(air.eye, direction, air.radius + AIR_TOP * air.scale_height), vec2f(), vec2f(range));
    // The height is taken to change evenly over each of two parts, which are split where the ray is lowest if it passes that.
    let middle = clamp(-dot(air.eye, direction), mix(span.x, span.y, 0.3), mix(span.x, span.y, 0.7));
    let heights = vec3f(height_of(air, air.eye + direction * span.x), height_of(air, air.eye + direction * middle), height_of(air, air.eye + direction * span.y));
    let thinning = vec4f(1.0, 1.0, DUST_THINNING, DUST_THINNING);
    let rises = (abs(heights.yz - heights.xy).xyxy + 0.01) * thinning;
    let densities = exp(-min(heights.xy, heights.yz).xyxy * thinning) * (1.0 - exp(-rises)) / rises * thinning;
    let lengths = vec2f(middle - span.x, span.y - middle) / air.scale_height;
    return exp(-air.gas * dot(densities.xy, lengths) - air.dust * dot(densities.zw, lengths));
}

// The light from the whole sky on a level surface at a point. It is a fit: sunlight as it arrives higher up, of which the air
// overhead scatters a share, dying away through twilight.
fn skylight_at(air: Air, point: vec3f) -> vec3f {
    let height = height_of(air, point);
    let rising = dot(normalize(point), air.towards_sun);
    let scattered = 1.0 - exp(-1.3 * (air.gas * exp(-height) + air.dust * exp(-height * DUST_THINNING)));
    let day = mix(0.5, 1.0, smoothstep(0.0, 0.5, rising)) * exp(min(rising, 0.0) * sqrt(air.radius / air.scale_height));
    let moon = air.moon * smoothstep(-0.2, 0.3, dot(normalize(point), air.towards_moon));
    return (scattered + 0.012) * (air.sun * day * ln_transmittance_to_space(air, height + 2.0, max(rising, 0.0) + 0.03) + moon);
}

// The phase function of gas, times pi, for the cosine of the angle between the ray and the light.
fn rayleigh_phase(cosine: f32) -> f32 {
    return 0.1875 * (1.0 + cosine * cosine);
}

// The same for particles, which with an `asymmetry` near 1 scatter mostly forwards.
fn henyey_greenstein(cosine: f32, asymmetry: f32) -> f32 {
    let lobe = 1.0 + asymmetry * (asymmetry - 2.0 * cosine);
    return 0.25 * (1.0 - asymmetry * asymmetry) * inverseSqrt(lobe * lobe * lobe);
}
