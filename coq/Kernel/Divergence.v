(** * Replaying a certificate of divergence *)

From Diacritic.Kernel Require Export Soundness.

Section Divergence.
  Variable next : term -> next_move.

  (** The term after [n] steps, where [n] is not 0. *)
  Definition advance_some (n : N) (t : term) : option term :=
    match N.to_nat n with 0 => None | S n => advance next (S n) t end.

  Definition is_cycle (period : N) (u : term) : bool :=
    match advance_some period u with Some again => same again u | None => false end.

  (** How a term splits at its redex, and which frames leave the steps of their hole as they are. *)
  Variables (split : term -> context * term) (is_own : frame -> bool).

  Definition is_growth (period depth : N) (u : term) : bool :=
    let (around, redex) := split u in
    let inside := length around - N.to_nat depth in
    let G := skipn inside around in
    let t := plug (firstn inside around) redex in
    match advance_some period t with
    | Some grown =>
        let F := skipn inside (fst (split grown)) in
        (N.to_nat depth <=? length around)
        && (forallb is_own G && same u (plug G t)) && (forallb is_own F && same grown (plug F t))
    | None => false
    end.

  Definition certifies (c : certificate) (u : term) : bool :=
    match c with
    | Cycle start period => match advance next (N.to_nat start) u with Some u => is_cycle period u | None => false end
    | Growth start period depth =>
        match advance next (N.to_nat start) u with Some u => is_growth period depth u | None => false end
    end.

  Context {instances : family} {step : rel term}.
  Hypothesis next_sound : forall t u, next t = Steps u -> always instances step (t, u).

  (** A step that every instance takes. *)
  Definition sure_step : rel term := fun t u => always instances step (t, u).

  Lemma advance_sure n : forall t u, advance next n t = Some u -> star sure_step t u.
  Proof.
    induction n as [| n IH]; intros t u; cbn; [now intros [= <-] |].
    destruct (next t) eqn:E; try easy. intros H%IH. exact (star_step _ _ _ _ (next_sound _ _ E) H).
  Qed.

  Lemma advance_some_sure n t u : advance_some n t = Some u -> plus sure_step t u.
  Proof.
    unfold advance_some. destruct (N.to_nat n); cbn; [easy |].
    destruct (next t) as [t' | |] eqn:E; try easy.
    intros H%advance_sure. exists t'. split; [exact (next_sound _ _ E) | exact H].
  Qed.

  Lemma is_cycle_sound period u : is_cycle period u = true -> diverges sure_step u.
  Proof.
    unfold is_cycle. destruct (advance_some period u) eqn:E; [intros ->%same_eq | easy].
    exact (diverges_cycle _ _ (advance_some_sure _ _ _ E)).
  Qed.

  Lemma surely_diverges u f : diverges sure_step u -> instances f -> diverges step (f u).
  Proof. intros H Hf. revert H. apply diverges_map. intros a b H. exact (H f Hf). Qed.

  Hypothesis step_in_context : forall F t u, all_frames is_own F -> sure_step t u -> sure_step (plug F t) (plug F u).

  Lemma is_growth_sound period depth u : is_growth period depth u = true -> diverges sure_step u.
  Proof.
    unfold is_growth. destruct (split u) as [around redex]. set (t := plug (firstn _ around) redex).
    destruct (advance_some period t) as [grown |] eqn:E; [apply advance_some_sure in E | easy].
    set (F := skipn _ (fst (split grown))). clearbody F.
    intros [[_ Hu]%andb_prop Hgrown]%andb_prop.
    apply andb_prop in Hu as [HG%all_frames_check ->%same_eq], Hgrown as [HF%all_frames_check ->%same_eq].
    apply (diverges_by _ (fun u => exists G, all_frames is_own G /\ u = plug G t)); [eauto |].
    intros a (G & Hown & ->). exists (plug G (plug F t)). split.
    - apply (plus_map sure_step sure_step (plug G)); auto.
    - exists (F ++ G). rewrite plug_app. auto.
  Qed.

  Theorem certifies_sound c u f : certifies c u = true -> instances f -> diverges step (f u).
  Proof.
    intros H. apply surely_diverges.
    destruct c; cbn in H; (destruct (advance next _ u) as [reached |] eqn:E; [| easy]);
      apply (diverges_back _ _ _ (advance_sure _ _ _ E)); eauto using is_cycle_sound, is_growth_sound.
  Qed.
End Divergence.
