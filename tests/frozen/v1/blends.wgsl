const SOURCE = vec4f(0.75, 0.5, 0.5, 0.5);
@fragment fn least(in: Fragment) -> @location(0) vec4f { return SOURCE; }
@fragment fn alpha(in: Fragment) -> @location(0) vec4f { return SOURCE; }
@fragment fn over(in: Fragment) -> @location(0) vec4f { return SOURCE; }
@fragment fn sum(in: Fragment) -> @location(0) vec4f { return SOURCE; }
@fragment fn product(in: Fragment) -> @location(0) vec4f { return SOURCE; }
@fragment fn most(in: Fragment) -> @location(0) vec4f { return SOURCE; }
