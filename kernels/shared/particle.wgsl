// One emitter's particles.

//@ import shared/hash

// The seconds in a step.
const STEP = 1.0 / 60.0;

// In the emitter's lengths.
struct Particle {
    position: vec3f,
    // The steps that it has lived, from 1. It is 0 in a dead one, and has ln_RESTING set in one that has landed.
    ln_age: u32,
    // In those lengths a second.
    velocity: vec3f,
    // Its lot in the lowest 10 bits. The rest is its site, or else random.
    ln_tag: u32,
}

const ln_RESTING = 0x80000000u;

struct ln_Barrier {
    centre: vec3f,
    // It holds what is within `round` of a box, once that is widened horizontally by `ring`.
    ring: f32,
    half: vec3f,
    round: f32,
    is_hollow: u32,
    is_target: u32,
}

// What moves its particles.
struct Emitter {
    // src/particles/uniform.rs describes the private fields.
    ln_origin: vec3f,
    ln_shape: u32,
    ln_direction: vec3f,
    ln_spread: f32,
    ln_extent: vec3f,
    ln_radius: f32,
    // The sum of the forces that are the same everywhere, as an acceleration.
    push: vec3f,
    // The deceleration for each unit of speed.
    drag: f32,
    ln_speed: vec2f,
    ln_lifetime: vec2f,
    ln_hold: vec2f,
    ln_sites: vec2u,
    ln_rate: vec2u,
    ln_burst: u32,
    ln_seed: u32,
    ln_start: u32,
    ln_duration: u32,
    ln_period: u32,
    ln_capacity: u32,
    ln_turbulence: f32,
    ln_eddies: f32,
    ln_collision: u32,
    ln_bounce: f32,
    ln_front: vec3f,
    ln_ground: f32,
    ln_score_range: vec2i,
    ln_feeds: i32,
    ln_collider_count: u32,
    ln_colliders: array<ln_Barrier, 8>,
}

// The one that this run is for.
@group(0) @binding(1) var<uniform> emitter: Emitter;
// Its pool, of which some places are dead.
@group(0) @binding(2) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(3) var<storage, read> ln_sites: array<vec4f>;

// Whether a place of the pool holds a particle.
fn is_alive(p: Particle) -> bool {
    return p.ln_age != 0u;
}

// A number from 0 to 1 that belongs to the particle.
fn lot_of(p: Particle) -> f32 {
    return f32(p.ln_tag & 1023u) / 1023.0;
}

// The seconds since it was let go, which is negative while a static emitter holds it.
fn age_of(p: Particle) -> f32 {
    return (f32(i32(p.ln_age & ~ln_RESTING)) - floor(mix(emitter.ln_hold.x, emitter.ln_hold.y, lot_of(p)) + 0.37)) * STEP;
}

// The age at which it dies.
fn lifetime_of(p: Particle) -> f32 {
    return (floor(mix(emitter.ln_lifetime.x, emitter.ln_lifetime.y, lot_of(p)) + 0.37) + 0.5) * STEP;
}

// Whether forces move it: it is not held, and has not landed.
fn is_free(p: Particle) -> bool {
    return p.ln_age < ln_RESTING && age_of(p) > 0.0;
}
