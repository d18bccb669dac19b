// The names in modules that projects open, and that have no model: Effect of OCaml 5.3, Lwt 5.6 to 6.1, and
// sexplib 0.15.
Library{"Effect", "Continuation_already_resumed Deep. Shallow. Unhandled perform t:"},
Library{"Effect.Deep",
        "continuation: continue discontinue discontinue_with_backtrace effc; effect_handler: exnc; "
        "get_callstack handler: match_with retc; try_with"},
Library{"Effect.Shallow",
        "continuation: continue_with discontinue_with discontinue_with_backtrace effc; exnc; fiber "
        "get_callstack handler: retc;"},
Library{"Lwt",
        "<&> <?> =<< =|< >>= >|= Canceled Exception_filter. Fail Infix. Let_syntax. Private. Return Sleep "
        "Syntax. abandon_paused abandon_wakeups add_task_l add_task_r all apply async async_exception_hook "
        "backtrace_bind backtrace_catch backtrace_finalize backtrace_try_bind bind both cancel catch choose "
        "debug_state_is dont_wait fail fail_invalid_arg fail_with finalize get ignore_result is_sleeping "
        "join key: make_error make_value map nchoose nchoose_split new_key no_cancel npick of_result on_any "
        "on_cancel on_failure on_success on_termination pause paused_count pick poll protected "
        "register_pause_notifier reraise result: return return_error return_false return_nil return_none "
        "return_ok return_some return_true return_unit state state: t: task try_bind u: wait "
        "waiter_of_wakener wakeup wakeup_exn wakeup_later wakeup_later_exn wakeup_later_result wakeup_paused "
        "wakeup_result with_tracing_context with_value wrap wrap1 wrap2 wrap3 wrap4 wrap5 wrap6 wrap7 "
        "wrap_in_cancelable"},
Library{"Lwt.Infix", "<&> <?> =<< =|< >>= >|= Let_syntax."},
Library{"Lwt.Syntax", "and* and+ let* let+"},
Library{"Lwt_result", "Infix. Syntax.", true},
Library{"Lwt_result.Infix", ">>= >|="},
Library{"Lwt_result.Syntax", "and* and+ let* let+"},
Library{"Sexplib", "Std.", true},
Library{"Sexplib.Std",
        "Hashtbl. Lazy. array_of_sexp array_sexp_grammar bool_of_sexp bool_sexp_grammar char_of_sexp "
        "char_sexp_grammar exn_sexp_grammar float_of_sexp float_sexp_grammar int32_of_sexp "
        "int32_sexp_grammar int64_of_sexp int64_sexp_grammar int_of_sexp int_sexp_grammar lazy_t_of_sexp "
        "lazy_t_sexp_grammar list_of_sexp list_sexp_grammar nativeint_of_sexp nativeint_sexp_grammar "
        "option_of_sexp option_sexp_grammar ref_of_sexp ref_sexp_grammar sexp_of_array sexp_of_bool "
        "sexp_of_char sexp_of_exn sexp_of_float sexp_of_int sexp_of_int32 sexp_of_int64 sexp_of_lazy_t "
        "sexp_of_list sexp_of_nativeint sexp_of_option sexp_of_ref sexp_of_string sexp_of_unit "
        "string_of_sexp string_sexp_grammar unit_of_sexp unit_sexp_grammar"},
