module M =
  meth a() = skip
end
/* error: syntax "never closed" */ /* outer /* inner */
