(** * Claims of [ml], written as in a file. These are abbreviations for what [Statement.v] defines. *)

From Coq Require Export ZArith.
From Diacritic.Ml Require Export Statement.

Definition exactly (As : list type) (B : type) : typings := fun As' B' => As' = As /\ B' = B.

(** The free variables have the types [As], and the last of them is [free 0]. *)
Definition equivalent_at (Σ : signature) (As : list type) (t s : expr) (B : type) :=
  equivalent Σ (exactly As B) (under t 0) (under s 0).

Coercion int : Z >-> expr.

Definition Omega := node Omega [].
Definition ref (t : expr) := node Ref [t].
Definition read (t : expr) := node Read [t].
Definition write (t s : expr) := node Write [t; s].
Definition not (t : expr) := node (Primitive Not) [t].
Definition negate (t : expr) := node (Primitive Negate) [t].
Definition binary (p : primitive) (t s : expr) := node (Primitive p) [t; s].
Definition conditional (b t s : expr) := node (Match 0) [b; t; s].
Definition sequence (t s : expr) := node (Match 1) [t; s].

(** [rec (λ f x, t)] *)
Definition rec (f : expr) := node Rec [f].

Declare Scope ml_scope.

Notation "A ⇒ B" := (TFunction A B) (at level 60, right associativity) : ml_scope.
Notation "()" := (node (Construct 1 0) []) : ml_scope.
Notation "! t" := (read t) (at level 20, t at level 9) : ml_scope.
Notation "t <- s" := (write t s) (at level 80) : ml_scope.
Notation "t + s" := (binary Add t s) : ml_scope.
Notation "t - s" := (binary Subtract t s) : ml_scope.
Notation "t * s" := (binary Multiply t s) : ml_scope.
Notation "t / s" := (binary Divide t s) : ml_scope.
Notation "t %% s" := (binary Remainder t s) (at level 40, left associativity) : ml_scope.
Notation "t == s" := (binary Equal t s) (at level 70) : ml_scope.
Notation "t != s" := (binary Unequal t s) (at level 70) : ml_scope.
Notation "t < s" := (binary Less t s) : ml_scope.
Notation "t <= s" := (binary AtMost t s) : ml_scope.
Notation "t > s" := (binary Greater t s) : ml_scope.
Notation "t >= s" := (binary AtLeast t s) : ml_scope.
Notation "t ;; s" := (sequence t s) (at level 100, s at level 200) : ml_scope.
Notation "'let*' x := t 'in' s" := (apply (lam (fun x => s)) t) (at level 200, x name, s at level 200, only parsing) : ml_scope.
Notation "'if*' b 'then' t 'else' s" := (conditional b t s) (at level 200, s at level 200) : ml_scope.

(** A file of claims gives it the types that the file declares. *)
Reserved Notation "As ⊢ t ≃ s : B" (at level 70, t at level 69, s at level 69, B at level 69).

Open Scope list_scope.
Open Scope Z_scope.
Open Scope ml_scope.
