(** * The next step of a term with unknowns *)

From Diacritic.Handlers Require Export Reduction.

Definition next (t : term) : next_move :=
  if is_value t then Normal else
  match decompose t with
  | (F, App (Lam body) v) => Steps (plug F (open body v))
  | (F, Handle v _ r) => Steps (plug F (open r v))
  | (F, App (Do l) v) => match catch l F with Some c => Steps (resumed c v) | None => Normal end
  | (_, App (Var _) _) => Normal
  | _ => Blocked
  end.

Lemma inst_performs theta gamma sigma t u :
  admissible ByValue theta -> values gamma -> values sigma ->
  performs t u -> performs (inst theta gamma sigma t) (inst theta gamma sigma u).
Proof.
  intros Htheta Hgamma Hsigma [F l v [G cs r rest b] HF Hv (-> & HG & Hclause)].
  cbn [inner with_clauses on_return outer taken] in *.
  set (in_clause := inst theta (lifted (lifted gamma)) (up (up sigma))).
  set (c := Caught (inst_context theta gamma sigma G) (on_clauses in_clause cs)
              (inst theta (lifted gamma) (up sigma) r) (inst_context theta gamma sigma rest) (in_clause b)).
  replace (inst theta gamma sigma (resumed _ v)) with (resumed c (inst theta gamma sigma v)).
  - unfold raise. rewrite inst_plug. apply performs_in; auto using evaluation_inst.
    split; [apply inst_context_app |]. cbn [c inner with_clauses taken].
    now rewrite handles_inst, clause_for_map, Hclause.
  - unfold resumed. rewrite inst_plug. f_equal. cbn [c taken]. unfold in_clause.
    erewrite inst_of_subst by reflexivity. apply subst_of_inst.
    + intros x. unfold lifted. now rewrite !subst_extend_lift, subst_var.
    + intros [| [| x]]; cbn [extend up subst inst]; unfold lifted; cbn [up extend]; [| reflexivity |].
      * unfold captured. fold (lifted gamma). now rewrite inst_plugged, inst_context_app.
      * unfold lifted. now rewrite !subst_extend_lift, subst_var.
Qed.

Lemma next_sound t u : next t = Steps u -> always (instances ByValue) step (t, u).
Proof.
  unfold next. destruct (is_value t) eqn:Ht; [easy |]. destruct (decompose t) as [F r] eqn:Hsplit.
  destruct (decompose_focus _ _ _ Hsplit Ht) as (-> & HF & Hr).
  destruct r as [| | [| body | | | | | | l | | |] v | | | | | | v cs r | |]; try easy.
  - intros [= <-] f []. left. cbn [fst snd]. rewrite !inst_plug, inst_open.
    repeat constructor; auto using evaluation_inst.
  - pose proof (catch_spec l F) as Hc. destruct (catch l F) as [c |]; [| easy].
    intros [= <-] f []. right. apply inst_performs; auto. now constructor.
  - intros [= <-] f []. left. cbn [fst snd]. rewrite !inst_plug, inst_open.
    repeat constructor; auto using evaluation_inst.
Qed.

(** [t] as [F[f v]], split at its focus. *)
Definition as_application (t : term) : option (context * term * term) :=
  match is_value t, decompose t with false, (F, App f v) => Some (F, f, v) | _, _ => None end.

Lemma as_application_spec t F f v : as_application t = Some (F, f, v) ->
  t = plug F (App f v) /\ evaluation F /\ value v /\ forall l, f = Do l -> next t = Normal -> ~ handles F l.
Proof.
  unfold as_application, next. destruct (is_value t) eqn:Ht; [easy |].
  destruct (decompose t) as [G []] eqn:Hsplit; try easy. intros [= -> -> ->].
  destruct (decompose_focus _ _ _ Hsplit Ht) as (Heq & HF & [_ Hv]%andb_prop). repeat split; auto.
  intros l ->. pose proof (catch_spec l F). now destruct (catch l F).
Qed.

Definition certifies : certificate -> term -> bool := certifies next decompose is_evaluated.

Lemma certifies_sound c u f : certifies c u = true -> instances ByValue f -> diverges step (f u).
Proof.
  apply (certifies_sound _ _ _ next_sound). intros F a b HF H g Hg. specialize (H g Hg). destruct Hg.
  cbn [fst snd] in *. rewrite !inst_plug. apply step_plug; auto using evaluation_inst.
Qed.
