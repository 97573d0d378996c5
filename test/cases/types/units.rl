interface I = end
interface J = end
module A : I = end
module C : J = end
module A = end /* error: type "the unit `A` is declared twice" */
module D : A = end /* error: type "expected an interface, but `A` is a module" */
bimodule AC (A | C) = end
bimodule Wrong (A | I) = end /* error: type "expected a module" */
module Importer =
  import Importr /* error: type "did you mean `Importer`" */
  import AC /* error: type "only a bimodule can import" */
  import I related by AC /* error: type "does not implement `I`" */
  import A related by AC /* error: type "expected an interface" */
  import J related by C /* error: type "expected a bimodule" */
end
