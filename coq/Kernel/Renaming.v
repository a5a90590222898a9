(** * A pair stands for its injective renamings, and for its mirror image *)

From Diacritic.Kernel Require Export Derivation.

Definition keeping_unknowns (kappa : nat -> nat) : valuation := {|
  terms u n := Unknown u (map Var (seq 0 n));
  contexts e := [Around e];
  programs c := (Some (kappa c), []) |}.

(** [xi] renames variables, and [kappa] context variables. *)
Definition renamed (xi kappa : nat -> nat) : term -> term := inst (keeping_unknowns kappa) Var (renaming xi).

(** In reading order, before [rest]: each free variable as [inl], each context variable as [inr]. *)
Fixpoint names (depth : nat) (t : term) (rest : list (nat + nat)) : list (nat + nat) :=
  match t with
  | Var x => if x <? depth then rest else inl (x - depth) :: rest
  | Lam t => names (S depth) t rest
  | App t s => names depth t (names depth s rest)
  | Shift | Callcc | Do _ => rest
  | Reset t | Abort None t | Plug _ t => names depth t rest
  | Abort (Some c) t => inr c :: names depth t rest
  | Handle t cs r =>
      let clause (c : string * term) rest := let (_, s) := c in names (S (S depth)) s rest in
      names depth t (fold_right clause (names (S depth) r rest) cs)
  | Unknown _ ts => fold_right (names depth) rest ts
  end.

Fixpoint variable_for (table : list ((nat + nat) * (nat + nat))) (x : nat) : nat :=
  match table with
  | [] => x
  | (inl y, inl z) :: table => if x =? y then z else variable_for table x
  | _ :: table => variable_for table x
  end.

Fixpoint context_variable_for (table : list ((nat + nat) * (nat + nat))) (c : nat) : nat :=
  match table with
  | [] => c
  | (inr d, inr e) :: table => if c =? d then e else context_variable_for table c
  | _ :: table => context_variable_for table c
  end.

(** The renaming is guessed from the order of the names, then applied and compared. *)
Definition renames_to (p q : pair) : bool :=
  let of (p : pair) := names 0 (fst p) (names 0 (snd p) []) in
  let table := combine (of p) (of q) in
  same_pair (both (renamed (variable_for table) (context_variable_for table)) p) q.

Definition stands_for (p q : pair) : bool :=
  let injectively q := if renames_to p q then renames_to q p else false in
  if injectively q then true else injectively (mirror q).

Lemma stands_for_spec p q : stands_for p q = true ->
  exists xi kappa, q = both (renamed xi kappa) p \/ q = mirror (both (renamed xi kappa) p).
Proof.
  intros [[H _]%andb_prop | [H _]%andb_prop]%orb_prop; apply same_pair_eq in H; do 2 eexists; [left | right].
  - symmetry. exact H.
  - rewrite H. now destruct q.
Qed.
