(** * The checker, for any calculus *)

From Diacritic.Kernel Require Export Renaming.

(** What a term with unknowns does next. *)
Inductive next_move := Steps (t : term) | Normal | Blocked.

Definition obligation : Type := label * pair.

Record calculus := {
  strategy_of : strategy;
  next : term -> next_move;
  (** What two normal forms owe, unless they clash. *)
  row : term -> term -> option (list obligation);
  (** The premises from which a technique concludes a pair. *)
  premises : technique -> pair -> option (list pair);
  (** The premise of [unknowns], which only a goal may use. *)
  without_unknowns : pair -> option pair }.

Section Runs.
  Variable next : term -> next_move.

  (** The term after exactly [n] steps. *)
  Fixpoint advance (n : nat) (t : term) : option term :=
    match n with
    | 0 => Some t
    | S n => match next t with Steps u => advance n u | _ => None end
    end.

  Fixpoint normal_form (fuel : nat) (t : term) : option term :=
    match next t, fuel with
    | Normal, _ => Some t
    | Steps u, S fuel => normal_form fuel u
    | _, _ => None
    end.
End Runs.

Section Checker.
  Variable K : calculus.

  Definition owed_by_normal_forms (fuel : nat) (p : pair) : option (list obligation) :=
    match normal_form (next K) fuel (fst p), normal_form (next K) fuel (snd p) with
    | Some t, Some s => row K t s
    | _, _ => None
    end.

  (** What a pair owes, unless it is a mismatch or is blocked. *)
  Definition debts (fuel : nat) (p : pair) : option (list obligation) :=
    match next K (fst p), next K (snd p) with
    | Steps t, Steps s => Some [(Step, (t, s))]
    | Steps t, Normal => option_map (cons (Step, (t, snd p))) (owed_by_normal_forms fuel p)
    | Normal, Steps s => option_map (cons (Step, (fst p, s))) (owed_by_normal_forms fuel p)
    | Normal, Normal => owed_by_normal_forms fuel p
    | _, _ => None
    end.

  Variables (lemmas pairs : list pair).

  (** Whether [d] derives [goal], as an obligation with label [l] allows. *)
  Fixpoint derives (l : label) (d : derivation) (goal : pair) : bool :=
    match d with
    | Todo => false
    | Cite n => match nth_error pairs n with Some p => stands_for p goal | None => false end
    | Use n i =>
        match nth_error lemmas n with
        | Some law => is_sorted (strategy_of K) i && stands_for (both (instantiate i) law) goal
        | None => false
        end
    | By f ds =>
        match permits l f goal, premises K f goal with
        | true, Some ps => all2 (derives l) ds ps
        | _, _ => false
        end
    end.

  Definition derives_goal (d : derivation) (goal : pair) : bool :=
    match d with
    | By ByUnknowns [d] => match without_unknowns K goal with Some p => derives Goal d p | None => false end
    | _ => derives Goal d goal
    end.

  Definition justifies (e : entry) (o : obligation) : bool :=
    match find (fun written => same_label (fst written) (fst o)) (justifications e) with
    | Some (_, d) => derives (fst o) d (snd o)
    | None => false
    end.

  Definition is_closed (fuel : nat) (e : entry) : bool :=
    match debts fuel (related e) with Some os => forallb (justifies e) os | None => false end.
End Checker.

(** The links from [t] through [via] to [s]. *)
Fixpoint links (t : term) (via : list term) (s : term) : list pair :=
  match via with [] => [(t, s)] | u :: via => (t, u) :: links u via s end.

(** Whether [pf] proves its claim, given the earlier claims [lemmas]. *)
Definition check (K : calculus) (lemmas : list pair) (pf : proof) : bool :=
  let pairs := map related (relation pf) in
  all2 (derives_goal K lemmas pairs) (goals pf) (links (fst (claimed pf)) (via pf) (snd (claimed pf)))
  && forallb (is_closed K lemmas pairs (N.to_nat (fuel pf))) (relation pf).

(** As [exact], with the virtual machine to compare the two types. Exported proofs run the checker so. *)
Tactic Notation "by_computation" constr(evidence) := match goal with |- ?G => exact (evidence <: G) end.
