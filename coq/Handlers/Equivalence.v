(** * From approximation and separating contexts to contextual equivalence *)

From Diacritic.Handlers Require Export Embedding Similarity.

Lemma similar_fill C t s : similar (embed t) (embed s) -> similar (embed (S.fill C t)) (embed (S.fill C s)).
Proof.
  intros H. pose proof (closed_refl similar_strongly) as Hrefl.
  assert (Hclauses : forall cs, on_handlers similar cs cs) by (induction cs; now constructor).
  induction C; cbn [S.fill embed]; auto using (closed_app similar_preserved), (closed_handle similar_preserved).
  - apply (similar_preserved Abstraction I). now constructor.
  - apply (closed_handle similar_preserved); auto. unfold on_clauses. rewrite !map_app.
    apply Forall2_app; [| constructor; [now split |]]; apply Hclauses.
Qed.

Theorem alike_equivalent t s : alike (embed t) (embed s) -> S.equivalent t s.
Proof.
  intros [Hts Hst] C _ _. rewrite !embed_returns, !embed_raises.
  repeat split; now apply halts_as, similar_approximates, similar_fill, approximates_similar.
Qed.

(** ** Separating contexts *)

Definition observe (u : term) : option outcome :=
  if is_value u then Some Returns else
  match as_application u with Some (_, Do _, _) => Some ControlStuck | _ => None end.

Definition context_for (e : separation) : S.context :=
  S.InArgument (term_of (observer e)) (Nat.iter (binders e) S.InLam S.Hole).

Definition refutes (e : separation) (t s : S.term) : bool :=
  let p := S.fill (context_for e) t in
  let q := S.fill (context_for e) s in
  S.is_closed 0 p && S.is_closed 0 q && separates next certifies observe e (embed p) (embed q).

Lemma observed u o f : next u = Normal -> observe u = Some o -> instances ByValue f -> ends 0 (f u) o.
Proof.
  unfold observe. intros Hnormal H []. destruct (is_value u) eqn:Hvalue; [injection H as <-; constructor; auto |].
  destruct (as_application u) as [[[F [| | | | | | | l | | |]] v] |] eqn:Hu; try easy. injection H as <-.
  apply as_application_spec in Hu as (-> & HF & Hv & Hl). rewrite inst_plug.
  apply ends_stuck; [apply passes_inst; unfold passes |]; auto.
Qed.

Lemma ends_once n t o o' : ends n t o -> halts t o' -> o' = o.
Proof.
  induction 1 as [| | n t u o Hstep _ IH | n t u o Hstep _ IH]; intros [m Hm]; eauto using value_ends, stuck_ends.
  - apply IH. exists m. now apply (ends_after_quiet _ t).
  - apply (ends_after_performs _ _ _ _ Hstep) in Hm as (k & _ & Hk). apply IH. now exists k.
Qed.

(** The outcome that is replayed is the only way in which [t] halts, if it does. *)
Lemma replayed e t o : replay next certifies observe e (embed t) = Some o ->
  (o <> Diverges -> halts (embed t) o) /\ (forall o', halts (embed t) o' -> o' = o).
Proof.
  assert (Hitself : instances ByValue (inst (reading [] []) Var Var)) by auto using reading_admissible.
  intros H. apply (fun H => replay_sound _ _ _ next_sound certifies_sound _ _ _ _ H Hitself) in H.
  rewrite inst_embed in H by reflexivity. destruct H as [(u & Hrun & Hnormal & Hu) | [-> Hloops]].
  - destruct (halts_before _ _ o Hrun) as [n Hn]; [exists 0; now apply observed |].
    split; [now exists n | intros o'; exact (ends_once _ _ _ _ Hn)].
  - split; [easy |]. intros o' (u & Hrun & Hu)%halts_run.
    destruct (diverges_not_normal _ step_deterministic _ _ Hloops Hrun).
    destruct Hu as [[Hu _] | (F & l & v & -> & HF & Hv & _)]; [now apply value_normal | now apply stuck_normal].
Qed.

Theorem separated e t s : refutes e t s = true -> ~ S.equivalent t s.
Proof.
  intros [[Ht Hs]%andb_prop (x & y & [Hx Honly]%replayed & [Hy Honly']%replayed & Hdiffer)%differ_spec]%andb_prop H.
  specialize (H _ Ht Hs). rewrite !embed_returns, !embed_raises in H. apply Hdiffer.
  destruct x; [now apply Honly', H, Hx .. |]. symmetry. destruct y; [now apply Honly, H, Hy .. | reflexivity].
Qed.
