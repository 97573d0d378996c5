/* A bound variable that an equation fixes takes just that value. */
module M =
  meth sum (y: int, z: int) : unit requires { forall x: int. x + y + z = 0 -> x > 0 }
  = { y + z < 0 };
    { y < 0 }; /* fails: assertion */
  meth difference (y: int, z: int) : unit requires { forall x: int. y - x - z = 0 -> x > 0 } = { y > z };
end
