(* Each example differs from one that is accepted in one thing. *)

From Diacritic.Ml Require Import Inference Refutation.

Definition never := Op Omega [].
Definition ends_if test := Op (Match 0) [test; unit_value; never].
Definition is_zero := ends_if (Op (Primitive Equal) [Op Hole []; Int 0]).
Definition check B C left right := distinguishes [] [] B (Int 0) (Int 1) (Distinction [] C left right).

Example accepted : check TInt is_zero (Ends 2) (Loops 2 1 0) = true.
Proof. now vm_compute. Qed.
Example wrong_type : check TBool is_zero (Ends 2) (Loops 2 1 0) = false.
Proof. now vm_compute. Qed.
Example too_few_steps : check TInt is_zero (Ends 1) (Loops 2 1 0) = false.
Proof. now vm_compute. Qed.
Example no_period : check TInt is_zero (Ends 2) (Loops 2 0 0) = false.
Proof. now vm_compute. Qed.
Example no_loop : check TInt is_zero (Ends 2) (Loops 0 1 0) = false.
Proof. now vm_compute. Qed.
Example both_end : check TInt (Op Hole []) (Ends 0) (Ends 0) = false.
Proof. now vm_compute. Qed.
Example ill_typed_context :
  check TInt (Op (Match 0) [Op (Primitive Equal) [Op Hole []; Int 0]; unit_value; App never (Op Read [Int 0])])
    (Ends 2) (Loops 2 1 0) = false.
Proof. now vm_compute. Qed.

Definition has_some_type t := has_type [[[TFunction TInt TInt]]] [0] None [] t None.
Definition identity := Lam (Var 0).
Definition used_twice := Lam (App (App (Var 0) (Lam (Int 0))) (App (Var 0) (Int 1))).
Definition compared t := Op (Primitive Equal) [t; t].

Example polymorphic : has_some_type (App used_twice identity) = true.
Proof. now vm_compute. Qed.
Example no_value : has_some_type (App used_twice (App identity identity)) = false.
Proof. now vm_compute. Qed.
Example infinite : has_some_type (Lam (App (Var 0) (Var 0))) = false.
Proof. now vm_compute. Qed.
Example integers : has_some_type (compared (Int 0)) = true.
Proof. now vm_compute. Qed.
Example functions : has_some_type (compared identity) = false.
Proof. now vm_compute. Qed.
Example boxed : has_some_type (Op (Construct 2 0) [identity]) = true.
Proof. now vm_compute. Qed.
Example boxed_functions : has_some_type (compared (Op (Construct 2 0) [identity])) = false.
Proof. now vm_compute. Qed.
Example cell : has_some_type (Op (Cell 0) []) = false.
Proof. now vm_compute. Qed.
