(** * Reduction by value, on the kernel's terms *)

From Diacritic.Kernel Require Export Rules Separation.

Inductive step : rel term :=
| beta E t v : pure ByValue E -> value v -> step (plug E (App (Lam t) v)) (plug E (open t v)).

Notation "t -->* s" := (star step t s) (at level 70).

Definition is_call (r : term) : bool := match r with App (Var _ | Lam _) _ => true | _ => false end.

(** Stopped at a construct of another calculus. No term of the statement comes to that. *)
Inductive foreign : term -> Prop :=
| foreign_at F r :
    evaluation F -> is_focus r = true -> forallb (is_pure ByValue) F && is_call r = false -> foreign (plug F r).

Lemma forms t :
  value t \/ (exists u, step t u) \/ (exists E x v, t = call E x v /\ pure ByValue E /\ value v) \/ foreign t.
Proof.
  destruct (decomposition t) as [H | (F & r & -> & HF & Hr)]; [now left | right].
  destruct (forallb (is_pure ByValue) F && is_call r) eqn:E; [| right; right; now constructor].
  apply andb_prop in E as [Hpure%all_frames_check Hcall].
  destruct r as [| | [] v | | | | | | | |]; try easy; [right; left; now exists F, x, v | left].
  eexists. now constructor.
Qed.

(** ** The four forms exclude each other *)

Lemma same_pure_focus E E' f f' v v' :
  plug E (App f v) = plug E' (App f' v') -> pure ByValue E -> pure ByValue E' ->
  value f -> value v -> value f' -> value v' -> E = E' /\ f = f' /\ v = v'.
Proof. intros H HE%pure_evaluation HE'%pure_evaluation. now apply same_focus. Qed.

Lemma step_deterministic : deterministic step.
Proof.
  intros t u u' [E a v HE Hv] H. inversion H as [E' a' v' HE' Hv' Heq].
  now apply same_pure_focus in Heq as (-> & [= ->] & ->); auto.
Qed.

Lemma value_normal v : value v -> normal step v.
Proof. intros Hv u H. destruct H. now apply plug_app_not_value in Hv. Qed.

Lemma call_normal E x v : pure ByValue E -> value v -> normal step (call E x v).
Proof.
  intros HE Hv u H. inversion H as [E' a v' HE' Hv' Heq]. now apply same_pure_focus in Heq as (_ & [=] & _); auto.
Qed.

Lemma foreign_not_value t : foreign t -> ~ value t.
Proof. intros [F r _ Hr _]. unfold value. now rewrite plug_not_value by now apply focus_not_value. Qed.

Lemma foreign_not_call E f v :
  pure ByValue E -> value f -> value v -> is_call (App f v) = true -> ~ foreign (plug E (App f v)).
Proof.
  intros HE Hf Hv Hcall H. inversion H as [F r HF Hr Hforeign Heq].
  apply unique_decomposition in Heq as [-> ->]; auto using pure_evaluation; [| now apply andb_true_intro].
  apply all_frames_check in HE. now rewrite HE, Hcall in Hforeign.
Qed.

Lemma foreign_normal t : foreign t -> normal step t.
Proof. intros H u Hstep. destruct Hstep. revert H. now apply foreign_not_call. Qed.

(** ** Under contexts and substitutions *)

Lemma step_beta t v : value v -> step (App (Lam t) v) (open t v).
Proof. apply (beta []). constructor. Qed.

Lemma step_applied t : step (applied (Lam t)) t.
Proof. rewrite <- (open_fresh t) at 2. now apply step_beta. Qed.

Lemma step_plug E t u : pure ByValue E -> step t u -> step (plug E t) (plug E u).
Proof. intros HE []. rewrite <- !plug_app. constructor; [now apply all_frames_app | assumption]. Qed.

Lemma step_subst sigma t u : values sigma -> step t u -> step (subst sigma t) (subst sigma u).
Proof. intros H []. rewrite !subst_plug, subst_open. constructor; [now apply pure_subst | auto]. Qed.

Lemma star_plug E t u : pure ByValue E -> t -->* u -> plug E t -->* plug E u.
Proof. intros HE. apply star_map. auto using step_plug. Qed.

Lemma star_subst sigma t u : values sigma -> t -->* u -> subst sigma t -->* subst sigma u.
Proof. intros H. apply star_map. auto using step_subst. Qed.

Lemma foreign_plug E t : pure ByValue E -> foreign t -> foreign (plug E t).
Proof.
  intros HE%pure_evaluation [F r HF Hr H]. rewrite <- plug_app. constructor; [now apply all_frames_app | exact Hr |].
  rewrite forallb_app. now destruct (forallb _ F), (forallb _ E).
Qed.

Lemma foreign_subst sigma t : values sigma -> foreign t -> foreign (subst sigma t).
Proof.
  intros Hsigma [F r HF Hr H]. rewrite subst_plug. constructor; [now apply evaluation_subst | |].
  - destruct r; try easy; cbn in *; now rewrite !is_value_subst.
  - replace (forallb _ (subst_context sigma F)) with (forallb (is_pure ByValue) F).
    + destruct (forallb _ F); [| reflexivity]. now destruct r as [| | [] ? | | | | | | | |].
    + clear HF H. induction F as [| [] F IH]; cbn; now rewrite ?IH, ?is_value_subst.
Qed.

(** ** The next step of a term with unknowns *)

Definition next (t : term) : next_move :=
  if is_value t then Normal else
  let (E, r) := decompose t in
  match forallb (is_pure_pattern ByValue) E, r with
  | true, App (Lam body) v => Steps (plug E (open body v))
  | true, App (Var _) _ => Normal
  | _, _ => Blocked
  end.

(** [t] as [E[f v]] *)
Lemma decompose_app t E f v :
  decompose t = (E, App f v) -> is_value t = false -> t = plug E (App f v) /\ value f /\ value v.
Proof. intros H Ht. now destruct (decompose_focus _ _ _ H Ht) as (Heq & _ & Hfocus%andb_prop). Qed.

Lemma next_sound t u : next t = Steps u -> always (instances ByValue) step (t, u).
Proof.
  unfold next. destruct (is_value t) eqn:Ht; [easy |]. destruct (decompose t) as [E r] eqn:Hsplit.
  destruct (forallb _ E) eqn:HE; [apply all_frames_check in HE | easy].
  destruct r as [| | [] v | | | | | | | |]; try easy. destruct (decompose_app _ _ _ _ Hsplit Ht) as (-> & _ & Hv).
  intros [= <-] f []. cbn [fst snd]. rewrite !inst_plug, inst_open. constructor; auto using pure_inst.
Qed.

(** [t] as [E[x v]] *)
Definition as_call (t : term) : option (context * nat * term) :=
  match decompose t with
  | (E, App (Var x) v) => if negb (is_value t) && forallb (is_pure_pattern ByValue) E then Some (E, x, v) else None
  | _ => None
  end.

Lemma as_call_spec t E x v :
  as_call t = Some (E, x, v) -> t = call E x v /\ all_frames (is_pure_pattern ByValue) E /\ value v.
Proof.
  unfold as_call. destruct (decompose t) as [F [| | [] w | | | | | | | |]] eqn:Hsplit; try easy.
  destruct (_ && _) eqn:H; [intros [= -> -> ->] | easy].
  apply andb_prop in H as [Ht%negb_true_iff HE%all_frames_check].
  now destruct (decompose_app _ _ _ _ Hsplit Ht) as (? & _ & ?).
Qed.

Definition certifies : certificate -> term -> bool := certifies next decompose (is_pure_pattern ByValue).

Lemma certifies_sound c u f : certifies c u = true -> instances ByValue f -> diverges step (f u).
Proof.
  apply (certifies_sound _ _ _ next_sound). intros F a b HF H g Hg. specialize (H g Hg). destruct Hg.
  cbn [fst snd] in *. rewrite !inst_plug. apply step_plug; auto using pure_inst.
Qed.
