// Rigid transforms. A rotation is a unit quaternion, with the scalar in w.

// A rotation and a position. The turtle heads along its own Y, and its own Z is up.
struct Frame {
    rotation: vec4f,
    position: vec3f,
}

// The identity.
const NO_ROTATION = vec4f(0.0, 0.0, 0.0, 1.0);

// The rotation `b`, made in the frame that `a` leads to.
fn multiply(a: vec4f, b: vec4f) -> vec4f {
    return vec4f(a.w * b.xyz + b.w * a.xyz + cross(a.xyz, b.xyz), a.w * b.w - dot(a.xyz, b.xyz));
}

// Turns a vector by a rotation.
fn rotate(q: vec4f, v: vec3f) -> vec3f {
    return v + 2.0 * cross(q.xyz, cross(q.xyz, v) + q.w * v);
}

// `rotate(q, vec3f(0, 1, 0))`, in half the operations.
fn heading(q: vec4f) -> vec3f {
    return vec3f(2.0 * (q.x * q.y - q.w * q.z), q.w * q.w + q.y * q.y - (q.x * q.x + q.z * q.z), 2.0 * (q.y * q.z + q.w * q.x));
}

// The transform `b`, made in the frame `a`.
fn compose(a: Frame, b: Frame) -> Frame {
    return Frame(multiply(a.rotation, b.rotation), a.position + rotate(a.rotation, b.position));
}
