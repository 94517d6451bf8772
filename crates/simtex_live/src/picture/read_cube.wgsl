// The body of `read` for a cube, which has no `textureLoad`. A gather takes integers too. Aimed past the
// texel's centre, it has that texel as its `w`.
let p = (vec2f(texel) + 0.75) / look.size * 2.0 - 1.0;
var faces = array(
    vec3f(1.0, -p.y, -p.x), vec3f(-1.0, -p.y, p.x),
    vec3f(p.x, 1.0, p.y), vec3f(p.x, -1.0, -p.y),
    vec3f(p.x, -p.y, 1.0), vec3f(-p.x, -p.y, -1.0),
);
let aim = faces[look.layer];
return vec4f(vec4(
    textureGather(0, shown, nearest, aim).w,
    textureGather(1, shown, nearest, aim).w,
    textureGather(2, shown, nearest, aim).w,
    textureGather(3, shown, nearest, aim).w,
));
