(** * Proofs as written: relations, derivations and witnesses *)

From Diacritic.Kernel Require Export Position Instance.

Inductive label :=
| Goal | Step | Value | Body | Argument | NthArgument (n : nat) | Context | Outer
| Raise (l : string).  (* [do l] *)

Definition same_label (a b : label) : bool :=
  match a, b with
  | Goal, Goal | Step, Step | Value, Value | Body, Body | Argument, Argument | Context, Context | Outer, Outer => true
  | NthArgument m, NthArgument n => Nat.eqb m n
  | Raise l, Raise m => String.eqb l m
  | _, _ => false
  end.

Definition is_passive (l : label) : bool := match l with Value | Raise _ => true | _ => false end.

Inductive certificate :=
(** [u] reaches [u'] in [start] steps, and [u'] comes back in [period] more. *)
| Cycle (start period : N)
(** [u] reaches [G[t]], where [G] is [depth] frames deep, and [t] alone reaches [F[t]]. *)
| Growth (start period depth : N).

Inductive technique :=
| ByRefl
| ByDiverge (c d : certificate)
| ByRed (m n : N)
| ByBeta (ps qs : list position)
| ByLam
| BySubst (ps qs : list position)
| ByEctx (p q : position)
| ByApp
| ByPctx (p q : position)
| ByPctxrst (p q : position)
| ByEctxpure (p q : position)
| ByReset
| ByResult
| ByAbort
| BySubstc (ps qs : list position)
| ByHandle
| ByUnknowns.

Definition is_strong (f : technique) : bool :=
  match f with
  | ByEctx _ _ | ByApp | ByPctx _ _ | ByPctxrst _ _ | ByEctxpure _ _ | BySubstc _ _ | ByHandle => false
  | _ => true
  end.

Definition takes_out_operation (l : string) (f : technique) (goal : pair) : bool :=
  match f with
  | BySubst ps qs =>
      match taken_out ps qs goal with Some (v, w) => same v (Do l) || same w (Do l) | None => false end
  | _ => false
  end.

(** The passive rule. *)
Definition permits (l : label) (f : technique) (goal : pair) : bool :=
  match l with
  | Value => is_strong f
  | Raise l => is_strong f && negb (takes_out_operation l f goal)
  | _ => true
  end.

Lemma permits_strong l f goal : permits l f goal = true -> is_passive l = true -> is_strong f = true.
Proof. destruct l; try easy. now intros [H _]%andb_prop. Qed.

(** ** Instances, as written. What is not mentioned stays as it is. *)

Record instance := Instance {
  for_variables : list (nat * term);
  for_terms : list (nat * term);
  for_contexts : list (nat * context);
  for_programs : list (nat * (option nat * context)) }.

Fixpoint lookup {A} (table : list (nat * A)) (otherwise : nat -> A) (x : nat) : A :=
  match table with
  | [] => otherwise x
  | (y, a) :: table => if Nat.eqb x y then a else lookup table otherwise x
  end.

Definition valuation_of (i : instance) : valuation := {|
  terms u n := lookup (for_terms i) (fun u => Unknown u (map Var (seq 0 n))) u;
  contexts := lookup (for_contexts i) (fun e => [Around e]);
  programs := lookup (for_programs i) (fun c => (Some c, [])) |}.

Definition instantiate (i : instance) : term -> term := inst (valuation_of i) Var (lookup (for_variables i) Var).

Definition is_sorted (st : strategy) (i : instance) : bool :=
  forallb (fun entry => substitutes st (snd entry)) (for_variables i)
  && forallb (fun entry => forallb (is_pure_pattern st) (snd entry)) (for_contexts i)
  && forallb (fun entry => forallb (is_pure_pattern st) (snd (snd entry))) (for_programs i).

Lemma lookup_all {A} (test : A -> bool) table otherwise x :
  forallb (fun entry => test (snd entry)) table = true -> test (otherwise x) = true ->
  test (lookup table otherwise x) = true.
Proof.
  intros H Hx. induction table as [| [y a] table IH]; [exact Hx |].
  apply andb_prop in H as [Ha H]. cbn. destruct (x =? y); auto.
Qed.

Lemma is_sorted_spec st i : is_sorted st i = true ->
  substitutable st (lookup (for_variables i) Var)
  /\ (forall e, all_frames (is_pure_pattern st) (contexts (valuation_of i) e))
  /\ (forall c, all_frames (is_pure_pattern st) (snd (programs (valuation_of i) c))).
Proof.
  intros [[Hvariables Hcontexts]%andb_prop Hprograms]%andb_prop. repeat split; intros x.
  - apply lookup_all; [exact Hvariables | now destruct st].
  - apply all_frames_check, lookup_all; [exact Hcontexts | reflexivity].
  - apply all_frames_check. now apply (lookup_all (fun F => forallb _ (snd F))).
Qed.

(** ** Derivations and proofs *)

Inductive derivation :=
| Todo
(** A renaming of the pair with this number. *)
| Cite (pair : nat)
(** A renaming of this instance of the earlier claim with this number. *)
| Use (claim : nat) (i : instance)
| By (f : technique) (premises : list derivation).

Record entry := Entry { related : pair; justifications : list (label * derivation) }.

Record proof := Proof {
  claimed : pair;
  (** The terms between the two ends of a chain. *)
  via : list term;
  (** One for the goal, or for each link. *)
  goals : list derivation;
  relation : list entry;
  (** The most steps in which a side has to reach its normal form. *)
  fuel : N }.
