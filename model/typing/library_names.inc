// The names in each library of OCaml 4.13, and those that versions up to 5.4 add.
Library{"Stdlib",
        "! != & && * ** *. + +. - -. / /. := < <= <> = == > >= @ @@ Arg. Array. ArrayLabels. Assert_failure "
        "Atomic. Bigarray. Bool. Buffer. Bytes. BytesLabels. Callback. Char. Complex. Condition. Digest. "
        "Division_by_zero Domain. Dynarray. Effect. Either. End_of_file Ephemeron. Error Exit FP_infinite "
        "FP_nan FP_normal FP_subnormal FP_zero Failure Filename. Float. Format. Fun. Gc. Genlex. Hashtbl. "
        "Iarray. In_channel. Int. Int32. Int64. Invalid_argument LargeFile. Lazy. Lexing. List. ListLabels. "
        "Map. Marshal. Match_failure MoreLabels. Mutex. Nativeint. Not_found Obj. Ok Oo. Open_append "
        "Open_binary Open_creat Open_excl Open_nonblock Open_rdonly Open_text Open_trunc Open_wronly "
        "Option. Out_channel. Out_of_memory Pair. Parsing. Pervasives. Pqueue. Printexc. Printf. Queue. "
        "Random. Repr. Result. Scanf. Semaphore. Seq. Set. Stack. Stack_overflow StdLabels. Stream. String. "
        "StringLabels. Sys. Sys_blocked_io Sys_error Type. Uchar. Undefined_recursive_module Unit. Weak. ^ "
        "^^ __FILE__ __FUNCTION__ __LINE_OF__ __LINE__ __LOC_OF__ __LOC__ __MODULE__ __POS_OF__ __POS__ abs "
        "abs_float acos acosh asin asinh asr at_exit atan atan2 atanh bool_of_string bool_of_string_opt "
        "ceil char_of_int classify_float close_in close_in_noerr close_out close_out_noerr compare "
        "continuation: copysign cos cosh decr do_at_exit do_domain_local_at_exit eff: epsilon_float exit "
        "exp expm1 extension_constructor: failwith float float_of_int float_of_string float_of_string_opt "
        "floatarray: floor flush flush_all format4: format6: format: format_of_string fpclass: frexp fst "
        "hypot iarray: ignore in_channel: in_channel_length incr infinity input input_binary_int input_byte "
        "input_char input_line input_value int_of_char int_of_float int_of_string int_of_string_opt "
        "invalid_arg land lazy_t: ldexp lnot log log10 log1p lor lsl lsr lxor max max_float max_int min "
        "min_float min_int mod mod_float modf nan nativeint: neg_infinity not open_flag: open_in "
        "open_in_bin open_in_gen open_out open_out_bin open_out_gen or out_channel: out_channel_length "
        "output output_binary_int output_byte output_bytes output_char output_string output_substring "
        "output_value pos_in pos_out pred prerr_bytes prerr_char prerr_endline prerr_float prerr_int "
        "prerr_newline prerr_string print_bytes print_char print_endline print_float print_int "
        "print_newline print_string raise raise_notrace read_float read_float_opt read_int read_int_opt "
        "read_line really_input really_input_string ref ref: result: seek_in seek_out set_binary_mode_in "
        "set_binary_mode_out sin sinh snd sqrt stderr stdin stdout string_of_bool string_of_float "
        "string_of_format string_of_int succ tan tanh truncate unsafe_really_input valid_float_lexem |> || "
        "~+ ~+. ~- ~-."},
Library{"Arg",
        "Bad Bool Clear Expand Float Help Int Rest Rest_all Set Set_float Set_int Set_string String Symbol "
        "Tuple Unit align anon_fun: current doc: key: parse parse_and_expand_argv_dynamic parse_argv "
        "parse_argv_dynamic parse_dynamic parse_expand read_arg read_arg0 spec: usage usage_msg: "
        "usage_string write_arg write_arg0"},
Library{"Array",
        "Floatarray. append blit combine compare concat copy create create_float create_matrix equal exists "
        "exists2 fast_sort fill find_index find_map find_mapi find_opt fold_left fold_left_map fold_right "
        "for_all for_all2 get init init_matrix iter iter2 iteri length make make_float make_matrix map map2 "
        "map_inplace mapi mapi_inplace mem memq of_list of_seq set shuffle sort split stable_sort sub t: "
        "to_list to_seq to_seqi unsafe_get unsafe_set"},
Library{"Bool",
        "&& compare equal hash logand logor logxor not seeded_hash t: to_float to_int to_string ||"},
Library{"Buffer",
        "add_buffer add_bytes add_channel add_char add_int16_be add_int16_le add_int16_ne add_int32_be "
        "add_int32_le add_int32_ne add_int64_be add_int64_le add_int64_ne add_int8 add_seq add_string "
        "add_subbytes add_substitute add_substring add_uint16_be add_uint16_le add_uint16_ne add_uint8 "
        "add_utf_16be_uchar add_utf_16le_uchar add_utf_8_uchar blit clear contents create length nth of_seq "
        "output_buffer reset sub t: to_bytes to_seq to_seqi truncate"},
Library{"Bytes",
        "blit blit_string capitalize capitalize_ascii cat compare concat contains contains_from copy create "
        "empty ends_with equal escaped exists extend fill fold_left fold_right for_all get get_int16_be "
        "get_int16_le get_int16_ne get_int32_be get_int32_le get_int32_ne get_int64_be get_int64_le "
        "get_int64_ne get_int8 get_uint16_be get_uint16_le get_uint16_ne get_uint8 get_utf_16be_uchar "
        "get_utf_16le_uchar get_utf_8_uchar index index_from index_from_opt index_opt init "
        "is_valid_utf_16be is_valid_utf_16le is_valid_utf_8 iter iteri length lowercase lowercase_ascii "
        "make map mapi of_seq of_string rcontains_from rindex rindex_from rindex_from_opt rindex_opt set "
        "set_int16_be set_int16_le set_int16_ne set_int32_be set_int32_le set_int32_ne set_int64_be "
        "set_int64_le set_int64_ne set_int8 set_uint16_be set_uint16_le set_uint16_ne set_uint8 "
        "set_utf_16be_uchar set_utf_16le_uchar set_utf_8_uchar split_on_char starts_with sub sub_string t: "
        "to_seq to_seqi to_string trim uncapitalize uncapitalize_ascii unsafe_blit unsafe_blit_string "
        "unsafe_escape unsafe_fill unsafe_get unsafe_of_string unsafe_set unsafe_to_string uppercase "
        "uppercase_ascii"},
Library{"Char",
        "Ascii. chr code compare equal escaped hash lowercase lowercase_ascii seeded_hash t: unsafe_chr "
        "uppercase uppercase_ascii"},
Library{"Digest",
        "BLAKE128. BLAKE256. BLAKE512. MD5. S: bytes channel compare equal file from_hex input of_hex "
        "output string subbytes substring t: to_hex"},
Library{"Either",
        "Left Right compare equal find_left find_right fold for_all get_left get_right is_left is_right "
        "iter left map map_left map_right retract right t:"},
Library{"Filename",
        "basename check_suffix chop_extension chop_suffix chop_suffix_opt concat current_dir_name dir_sep "
        "dirname extension get_temp_dir_name is_implicit is_relative null open_temp_file parent_dir_name "
        "quote quote_command remove_extension set_temp_dir_name temp_dir temp_dir_name temp_file"},
Library{"Float",
        "Array. ArrayLabels. FP_infinite FP_nan FP_normal FP_subnormal FP_zero abs acos acosh add asin "
        "asinh atan atan2 atanh cbrt ceil classify_float compare copy_sign cos cosh div epsilon equal erf "
        "erfc exp exp2 expm1 floor fma fpclass: frexp hash hypot infinity is_finite is_infinite is_integer "
        "is_nan ldexp log log10 log1p log2 max max_float max_num min min_float min_max min_max_num min_num "
        "minus_one modf mul nan neg neg_infinity next_after of_int of_string of_string_opt one pi pow pred "
        "quiet_nan rem round seeded_hash sign_bit signaling_nan sin sinh sqrt sub succ t: tan tanh to_int "
        "to_string trunc zero"},
Library{"Format",
        "Output_flush Output_indent Output_newline Output_spaces Output_string String_tag "
        "add_symbolic_output_item asprintf bprintf check_geometry clear_symbolic_output_buffer close_box "
        "close_stag close_tag close_tbox dprintf eprintf err_formatter flush_str_formatter "
        "flush_symbolic_output_buffer force_newline formatter: formatter_of_buffer formatter_of_out_channel "
        "formatter_of_out_functions formatter_of_symbolic_output_buffer formatter_out_functions: "
        "formatter_stag_functions: formatter_tag_functions: fprintf geometry: "
        "get_all_formatter_output_functions get_ellipsis_text get_err_formatter get_formatter_out_functions "
        "get_formatter_output_functions get_formatter_stag_functions get_formatter_tag_functions "
        "get_geometry get_margin get_mark_tags get_max_boxes get_max_indent get_print_tags "
        "get_std_formatter get_stdbuf get_str_formatter get_symbolic_output_buffer ifprintf ikfprintf "
        "kasprintf kdprintf kfprintf kprintf ksprintf make_formatter make_symbolic_output_buffer "
        "make_synchronized_formatter open_box open_hbox open_hovbox open_hvbox open_stag open_tag open_tbox "
        "open_vbox over_max_boxes pp_close_box pp_close_stag pp_close_tag pp_close_tbox pp_force_newline "
        "pp_get_all_formatter_output_functions pp_get_ellipsis_text pp_get_formatter_out_functions "
        "pp_get_formatter_output_functions pp_get_formatter_stag_functions pp_get_formatter_tag_functions "
        "pp_get_geometry pp_get_margin pp_get_mark_tags pp_get_max_boxes pp_get_max_indent "
        "pp_get_print_tags pp_infinity pp_open_box pp_open_hbox pp_open_hovbox pp_open_hvbox pp_open_stag "
        "pp_open_tag pp_open_tbox pp_open_vbox pp_over_max_boxes pp_print_array pp_print_as pp_print_bool "
        "pp_print_break pp_print_bytes pp_print_char pp_print_custom_break pp_print_cut pp_print_either "
        "pp_print_float pp_print_flush pp_print_if_newline pp_print_int pp_print_iter pp_print_list "
        "pp_print_newline pp_print_nothing pp_print_option pp_print_result pp_print_seq pp_print_space "
        "pp_print_string pp_print_substring pp_print_substring_as pp_print_tab pp_print_tbreak "
        "pp_print_text pp_safe_set_geometry pp_set_all_formatter_output_functions pp_set_ellipsis_text "
        "pp_set_formatter_out_channel pp_set_formatter_out_functions pp_set_formatter_output_functions "
        "pp_set_formatter_stag_functions pp_set_formatter_tag_functions pp_set_geometry pp_set_margin "
        "pp_set_mark_tags pp_set_max_boxes pp_set_max_indent pp_set_print_tags pp_set_tab pp_set_tags "
        "pp_update_geometry print_as print_bool print_break print_bytes print_char print_cut print_float "
        "print_flush print_if_newline print_int print_newline print_space print_string print_substring "
        "print_substring_as print_tab print_tbreak printf safe_set_geometry "
        "set_all_formatter_output_functions set_ellipsis_text set_formatter_out_channel "
        "set_formatter_out_functions set_formatter_output_functions set_formatter_stag_functions "
        "set_formatter_tag_functions set_geometry set_margin set_mark_tags set_max_boxes set_max_indent "
        "set_print_tags set_tab set_tags sprintf stag: std_formatter stdbuf str_formatter "
        "symbolic_output_buffer: symbolic_output_item: synchronized_formatter_of_out_channel tag: "
        "update_geometry "
        "margin; mark_close_stag; mark_close_tag; mark_open_stag; mark_open_tag; max_indent; out_flush; "
        "out_indent; out_newline; out_spaces; out_string; print_close_stag; print_close_tag; "
        "print_open_stag; print_open_tag;"},
Library{"Fun",
        "Finally_raised compose const flip id negate protect"},
Library{"Gc",
        "Memprof. alarm: allocated_bytes compact control: counters create_alarm delete_alarm eventlog_pause "
        "eventlog_resume finalise finalise_last finalise_release full_major get get_bucket get_credit "
        "get_minor_free huge_fallback_count major major_slice minor minor_words print_stat quick_stat set "
        "stat stat: "
        "allocation_policy; compactions; custom_major_ratio; custom_minor_max_size; custom_minor_ratio; "
        "forced_major_collections; fragments; free_blocks; free_words; heap_chunks; heap_words; "
        "largest_free; live_blocks; live_words; major_collections; major_heap_increment; major_words; "
        "max_overhead; minor_collections; minor_heap_size; minor_words; promoted_words; space_overhead; "
        "stack_limit; stack_size; top_heap_words; verbose; window_size;"},
Library{"Hashtbl",
        "HashedType: Make. MakeSeeded. S: SeededHashedType: SeededS: add add_seq clear copy create "
        "filter_map_inplace find find_all find_opt fold hash hash_param is_randomized iter length mem "
        "of_seq randomize rebuild remove replace replace_seq reset seeded_hash seeded_hash_param "
        "statistics: stats t: to_seq to_seq_keys to_seq_values "
        "bucket_histogram; max_bucket_length; num_bindings; num_buckets;"},
Library{"Int",
        "abs add compare div equal hash logand lognot logor logxor max max_int min min_int minus_one mul "
        "neg of_float one pred rem seeded_hash shift_left shift_right shift_right_logical sub succ t: "
        "to_float to_string zero"},
Library{"Int32",
        "abs add bits_of_float compare div equal float_of_bits format hash logand lognot logor logxor max "
        "max_int min min_int minus_one mul neg of_float of_int of_string of_string_opt one pred rem "
        "seeded_hash shift_left shift_right shift_right_logical sub succ t: to_float to_int to_string "
        "unsigned_compare unsigned_div unsigned_rem unsigned_to_int zero"},
Library{"Int64",
        "abs add bits_of_float compare div equal float_of_bits format hash logand lognot logor logxor max "
        "max_int min min_int minus_one mul neg of_float of_int of_int32 of_nativeint of_string "
        "of_string_opt one pred rem seeded_hash shift_left shift_right shift_right_logical sub succ t: "
        "to_float to_int to_int32 to_nativeint to_string unsigned_compare unsigned_div unsigned_rem "
        "unsigned_to_int zero"},
Library{"Lazy",
        "Undefined force force_val from_fun from_val is_val lazy_from_fun lazy_from_val lazy_is_val map "
        "map_val t:"},
Library{"List",
        "append assoc assoc_opt assq assq_opt combine compare compare_length_with compare_lengths concat "
        "concat_map cons drop drop_while equal exists exists2 fast_sort filter filter_map filteri find "
        "find_all find_index find_map find_mapi find_opt flatten fold_left fold_left2 fold_left_map "
        "fold_right fold_right2 for_all for_all2 hd init is_empty iter iter2 iteri length map map2 mapi mem "
        "mem_assoc mem_assq memq merge nth nth_opt of_seq partition partition_map remove_assoc remove_assq "
        "rev rev_append rev_map rev_map2 singleton sort sort_uniq split stable_sort t: take take_while tl "
        "to_seq"},
Library{"Map",
        "Make. OrderedType: S:"},
Library{"Map.Make",
        "add add_seq add_to_list bindings cardinal choose choose_opt compare empty equal exists filter "
        "filter_map find find_first find_first_opt find_last find_last_opt find_opt fold for_all is_empty "
        "iter key: map mapi max_binding max_binding_opt mem merge min_binding min_binding_opt of_list "
        "of_seq partition remove singleton split t: to_list to_rev_seq to_seq to_seq_from union update"},
Library{"Marshal",
        "Closures Compat_32 No_sharing data_size extern_flags: from_bytes from_channel from_string "
        "header_size to_buffer to_bytes to_channel to_string total_size"},
Library{"Obj",
        "Closure. Ephemeron. Extension_constructor. abstract_tag add_offset closure_tag "
        "compare_and_swap_field cont_tag custom_tag double_array_tag double_field double_tag dup "
        "extension_constructor extension_id extension_name field final_tag "
        "first_non_constant_constructor_tag forcing_tag forward_tag infix_tag int_tag is_block is_int "
        "is_shared last_non_constant_constructor_tag lazy_tag magic marshal new_block no_scan_tag obj "
        "object_tag out_of_heap_tag raw_data: raw_field reachable_words repr set_double_field set_field "
        "set_raw_field set_tag size string_tag t: tag truncate unaligned_tag unmarshal with_tag"},
Library{"Option",
        "None Some bind compare equal fold get is_none is_some iter join map none some t: to_list to_result "
        "to_seq value"},
Library{"Printexc",
        "Slot. backtrace_slot: backtrace_slots backtrace_slots_of_raw_entry backtrace_status catch "
        "convert_raw_backtrace_slot default_uncaught_exception_handler exn_slot_id exn_slot_name "
        "get_backtrace get_callstack get_raw_backtrace get_raw_backtrace_next_slot get_raw_backtrace_slot "
        "location: print print_backtrace print_raw_backtrace raise_with_backtrace raw_backtrace: "
        "raw_backtrace_entries raw_backtrace_entry: raw_backtrace_length raw_backtrace_slot: "
        "raw_backtrace_to_string record_backtrace register_printer set_uncaught_exception_handler "
        "string_of_extension_constructor t: to_string to_string_default use_printers "
        "end_char; end_col; end_line; filename; line_number; start_char;"},
Library{"Printf",
        "bprintf eprintf fprintf ibprintf ifprintf ikbprintf ikfprintf kbprintf kfprintf kprintf ksprintf "
        "printf sprintf"},
Library{"Queue",
        "Empty add add_seq clear copy create drop fold is_empty iter length of_seq peek peek_opt pop push "
        "t: take take_opt to_seq top transfer"},
Library{"Random",
        "State. bits bits32 bits64 bool float full_init full_int get_state init int int32 int32_in_range "
        "int64 int64_in_range int_in_range nativebits nativeint nativeint_in_range self_init set_state "
        "split"},
Library{"Result",
        "Error Ok Syntax. bind compare equal error error_to_failure fold get_error get_ok get_ok' is_error "
        "is_ok iter iter_error join map map_error ok product retract t: to_list to_option to_seq value"},
Library{"Scanf",
        "Scan_failure Scanning. bscanf bscanf_format bscanf_opt format_from_string fscanf kfscanf kscanf "
        "ksscanf scanf scanf_opt scanner: scanner_opt: sscanf sscanf_format sscanf_opt unescaped"},
Library{"Seq",
        "Cons Forced_twice Nil append compare concat concat_map cons cycle drop drop_while empty equal "
        "exists exists2 filter filter_map filteri find find_index find_map find_mapi flat_map fold_left "
        "fold_left2 fold_lefti for_all for_all2 forever group init interleave ints is_empty iter iter2 "
        "iterate iteri length map map2 map_product mapi memoize node: of_dispenser once partition "
        "partition_map product repeat return scan singleton sorted_merge split t: take take_while "
        "to_dispenser transpose uncons unfold unzip zip"},
Library{"Set",
        "Make. OrderedType: S:"},
Library{"Set.Make",
        "add add_seq cardinal choose choose_opt compare diff disjoint elements elt: empty equal exists "
        "filter filter_map find find_first find_first_opt find_last find_last_opt find_opt fold for_all "
        "inter is_empty iter map max_elt max_elt_opt mem min_elt min_elt_opt of_list of_seq partition "
        "remove singleton split subset t: to_list to_rev_seq to_seq to_seq_from union"},
Library{"Stack",
        "Empty add_seq clear copy create drop fold is_empty iter length of_seq pop pop_opt push t: to_seq "
        "top top_opt"},
Library{"String",
        "blit capitalize capitalize_ascii cat compare concat contains contains_from copy create "
        "edit_distance empty ends_with equal escaped exists fill fold_left fold_right for_all get "
        "get_int16_be get_int16_le get_int16_ne get_int32_be get_int32_le get_int32_ne get_int64_be "
        "get_int64_le get_int64_ne get_int8 get_uint16_be get_uint16_le get_uint16_ne get_uint8 "
        "get_utf_16be_uchar get_utf_16le_uchar get_utf_8_uchar hash index index_from index_from_opt "
        "index_opt init is_empty is_valid_utf_16be is_valid_utf_16le is_valid_utf_8 iter iteri length "
        "lowercase lowercase_ascii make map mapi of_bytes of_seq rcontains_from rindex rindex_from "
        "rindex_from_opt rindex_opt seeded_hash set spellcheck split_on_char starts_with sub t: to_bytes "
        "to_seq to_seqi trim uncapitalize uncapitalize_ascii unsafe_blit unsafe_fill unsafe_get unsafe_set "
        "uppercase uppercase_ascii"},
Library{"Sys",
        "Break Bytecode Immediate64. Native Other Plus Signal_default Signal_handle Signal_ignore Tilde "
        "argv backend_type backend_type: big_endian catch_break chdir command cygwin development_version "
        "enable_runtime_warnings executable_name extra_info: extra_prefix: file_exists getcwd getenv "
        "getenv_opt int_size interactive is_directory is_regular_file max_array_length "
        "max_floatarray_length max_string_length mkdir ocaml_release ocaml_release_info: ocaml_version "
        "opaque_identity os_type poll_actions readdir remove rename rmdir runtime_parameters "
        "runtime_variant runtime_warnings_enabled set_signal sigabrt sigalrm sigbus sigchld sigcont sigfpe "
        "sighup sigill sigint sigkill signal signal_behavior: sigpipe sigpoll sigprof sigquit sigsegv "
        "sigstop sigsys sigterm sigtrap sigtstp sigttin sigttou sigurg sigusr1 sigusr2 sigvtalrm sigxcpu "
        "sigxfsz time unix win32 word_size "
        "extra; major; minor; patchlevel;"},
Library{"Unit",
        "compare equal t: to_string"},
Library{"Unix",
        "ADDR_INET ADDR_UNIX AI_CANONNAME AI_FAMILY AI_NUMERICHOST AI_PASSIVE AI_PROTOCOL AI_SOCKTYPE E2BIG "
        "EACCES EADDRINUSE EADDRNOTAVAIL EAFNOSUPPORT EAGAIN EALREADY EBADF EBUSY ECHILD ECONNABORTED "
        "ECONNREFUSED ECONNRESET EDEADLK EDESTADDRREQ EDOM EEXIST EFAULT EFBIG EHOSTDOWN EHOSTUNREACH "
        "EINPROGRESS EINTR EINVAL EIO EISCONN EISDIR ELOOP EMFILE EMLINK EMSGSIZE ENAMETOOLONG ENETDOWN "
        "ENETRESET ENETUNREACH ENFILE ENOBUFS ENODEV ENOENT ENOEXEC ENOLCK ENOMEM ENOPROTOOPT ENOSPC ENOSYS "
        "ENOTCONN ENOTDIR ENOTEMPTY ENOTSOCK ENOTTY ENXIO EOPNOTSUPP EOVERFLOW EPERM EPFNOSUPPORT EPIPE "
        "EPROTONOSUPPORT EPROTOTYPE ERANGE EROFS ESHUTDOWN ESOCKTNOSUPPORT ESPIPE ESRCH ETIMEDOUT "
        "ETOOMANYREFS EUNKNOWNERR EWOULDBLOCK EXDEV F_LOCK F_OK F_RLOCK F_TEST F_TLOCK F_TRLOCK F_ULOCK "
        "IPV6_ONLY ITIMER_PROF ITIMER_REAL ITIMER_VIRTUAL LargeFile. MSG_DONTROUTE MSG_OOB MSG_PEEK "
        "NI_DGRAM NI_NAMEREQD NI_NOFQDN NI_NUMERICHOST NI_NUMERICSERV O_APPEND O_CLOEXEC O_CREAT O_DSYNC "
        "O_EXCL O_KEEPEXEC O_NOCTTY O_NONBLOCK O_RDONLY O_RDWR O_RSYNC O_SHARE_DELETE O_SYNC O_TRUNC "
        "O_WRONLY PF_INET PF_INET6 PF_UNIX R_OK SEEK_CUR SEEK_END SEEK_SET SHUTDOWN_ALL SHUTDOWN_RECEIVE "
        "SHUTDOWN_SEND SIG_BLOCK SIG_SETMASK SIG_UNBLOCK SOCK_DGRAM SOCK_RAW SOCK_SEQPACKET SOCK_STREAM "
        "SO_ACCEPTCONN SO_BROADCAST SO_DEBUG SO_DONTROUTE SO_ERROR SO_KEEPALIVE SO_LINGER SO_OOBINLINE "
        "SO_RCVBUF SO_RCVLOWAT SO_RCVTIMEO SO_REUSEADDR SO_REUSEPORT SO_SNDBUF SO_SNDLOWAT SO_SNDTIMEO "
        "SO_TYPE S_BLK S_CHR S_DIR S_FIFO S_LNK S_REG S_SOCK TCIFLUSH TCIOFF TCIOFLUSH TCION TCOFLUSH "
        "TCOOFF TCOON TCP_NODELAY TCSADRAIN TCSAFLUSH TCSANOW Unix_error WEXITED WNOHANG WSIGNALED WSTOPPED "
        "WUNTRACED W_OK X_OK _exit accept access access_permission: addr_info: alarm bind chdir chmod chown "
        "chroot clear_close_on_exec clear_nonblock close close_process close_process_full close_process_in "
        "close_process_out closedir connect create_process create_process_env descr_of_in_channel "
        "descr_of_out_channel dir_handle: domain_of_sockaddr dup dup2 environment error: error_message "
        "establish_server execv execve execvp execvpe fchmod fchown file_descr: file_kind: file_perm: "
        "flow_action: flush_queue: fork fstat fsync ftruncate getaddrinfo getaddrinfo_option: getcwd "
        "getegid getenv geteuid getgid getgrgid getgrnam getgroups gethostbyaddr gethostbyname gethostname "
        "getitimer getlogin getnameinfo getnameinfo_option: getpeername getpid getppid getprotobyname "
        "getprotobynumber getpwnam getpwuid getservbyname getservbyport getsockname getsockopt "
        "getsockopt_error getsockopt_float getsockopt_int getsockopt_optint gettimeofday getuid gmtime "
        "group_entry: handle_unix_error has_symlink host_entry: in_channel_of_descr inet6_addr_any "
        "inet6_addr_loopback inet_addr: inet_addr_any inet_addr_loopback inet_addr_of_string initgroups "
        "interval_timer: interval_timer_status: is_inet6_addr isatty kill link listen localtime "
        "lock_command: lockf lseek lstat map_file mkdir mkfifo mktime msg_flag: name_info: nice "
        "open_connection open_flag: open_process open_process_args open_process_args_full "
        "open_process_args_in open_process_args_out open_process_full open_process_in open_process_out "
        "opendir openfile out_channel_of_descr passwd_entry: pause pipe process_full_pid process_in_pid "
        "process_out_pid process_pid process_status: process_times: protocol_entry: putenv read "
        "read_bigarray readdir readlink realpath recv recvfrom rename rewinddir rmdir seek_command: select "
        "send send_substring sendto sendto_substring service_entry: set_close_on_exec set_nonblock "
        "setattr_when: setgid setgroups setitimer setsid setsockopt setsockopt_float setsockopt_int "
        "setsockopt_optint setuid shutdown shutdown_command: shutdown_connection sigpending sigprocmask "
        "sigprocmask_command: sigsuspend single_write single_write_bigarray single_write_substring sleep "
        "sleepf sockaddr: socket socket_bool_option: socket_domain: socket_float_option: socket_int_option: "
        "socket_optint_option: socket_type: socketpair stat stats: stderr stdin stdout string_of_inet_addr "
        "symlink system tcdrain tcflow tcflush tcgetattr tcsendbreak tcsetattr terminal_io: time times tm: "
        "truncate umask unlink unsafe_environment unsafe_getenv utimes wait wait_flag: waitpid write "
        "write_bigarray write_substring "
        "ai_addr; ai_canonname; ai_family; ai_protocol; ai_socktype; c_brkint; c_clocal; c_cread; c_csize; "
        "c_cstopb; c_echo; c_echoe; c_echok; c_echonl; c_hupcl; c_ibaud; c_icanon; c_icrnl; c_ignbrk; "
        "c_igncr; c_ignpar; c_inlcr; c_inpck; c_isig; c_istrip; c_ixoff; c_ixon; c_noflsh; c_obaud; "
        "c_opost; c_parenb; c_parmrk; c_parodd; c_veof; c_veol; c_verase; c_vintr; c_vkill; c_vmin; "
        "c_vquit; c_vstart; c_vstop; c_vtime; gr_gid; gr_mem; gr_name; gr_passwd; h_addr_list; h_addrtype; "
        "h_aliases; h_name; it_interval; it_value; ni_hostname; ni_service; p_aliases; p_name; p_proto; "
        "pw_dir; pw_gecos; pw_gid; pw_name; pw_passwd; pw_shell; pw_uid; s_aliases; s_name; s_port; "
        "s_proto; st_atime; st_ctime; st_dev; st_gid; st_ino; st_kind; st_mtime; st_nlink; st_perm; "
        "st_rdev; st_size; st_uid; tm_hour; tm_isdst; tm_mday; tm_min; tm_mon; tm_sec; tm_wday; tm_yday; "
        "tm_year; tms_cstime; tms_cutime; tms_stime; tms_utime;"},
// Of the other libraries, and of inner modules, only the names that their models lack.
Library{"Digest.Make", "channel file input output"},
Library{"Sha1",
        "buf: channel file file_fast input output unsafe_update_substring update_buffer zero"},
Library{"Sha256",
        "buf: channel file file_fast input output unsafe_update_substring update_buffer zero buffer"},
Library{"Sha512",
        "buf: channel file file_fast input output unsafe_update_substring update_buffer zero buffer of_bin "
        "of_hex"},
Library{"Digestif",
        "BLAKE2B BLAKE2S KECCAK_256 MAC: MD5 RMD160 SHA1 SHA224 SHA256 SHA384 SHA3_224 SHA3_256 SHA3_384 "
        "SHA3_512 SHA512 WHIRLPOOL bigstring: blake2b blake2s consistent_of_hex consistent_of_hex_opt "
        "digest_bigstring digest_bytes digest_string digesti_bigstring digesti_bytes digesti_string equal "
        "hash': hash: hash_to_hash' hmaci_bigstring hmaci_bytes hmaci_string keccak_256 md5 module_of "
        "module_of_hash' of_blake2b of_blake2s of_digest of_hex of_hex_opt of_keccak_256 of_md5 "
        "of_raw_string of_raw_string_opt of_rmd160 of_sha1 of_sha224 of_sha256 of_sha384 of_sha3_224 "
        "of_sha3_256 of_sha3_384 of_sha3_512 of_sha512 of_whirlpool pp rmd160 sha1 sha224 sha256 "
        "sha384 sha3_224 sha3_256 sha3_384 sha3_512 sha512 t: to_hex to_raw_string unsafe_compare "
        "whirlpool"},
Library{"Digestif.Make",
        "digest_bigstring digesti_bigstring digestv_bigstring feed_bigstring feedi_bigstring hmac: "
        "hmac_bigstring hmac_bytes hmac_feed_bigstring hmac_feed_bytes hmac_feed_string "
        "hmac_feedi_bigstring hmac_feedi_bytes hmac_feedi_string hmac_get hmac_init hmac_string "
        "hmaci_bigstring hmaci_bytes hmaci_string hmacv_bigstring hmacv_bytes hmacv_string"},
Library{"Digestif.BLAKE2B", "Keyed."},
Library{"Digestif.BLAKE2S", "Keyed."},
Library{"Mirage_crypto", "AEAD: Chacha20. Cipher_block. Cipher_stream. Poly1305. Uncommon."},
Library{"Mirage_crypto.Hash", "mac maci module_of"},
Library{"Mirage_crypto.Hash.Make", "hmac hmac: hmac_empty hmac_feed hmac_get hmaci"},
Library{"Cryptokit",
        "AEAD. Bad_encoding Bad_padding Base64. Block. Cipher. Compression_error Compression_not_supported "
        "DH. Entropy_source_closed Error Incompatible_block_size MAC. Message_too_long No_entropy_source "
        "Number_too_long Output_buffer_overflow Padding. RSA. Random. Seed_too_short Stream. Wrong_IV_size "
        "Wrong_data_length Wrong_key_size Zlib. auth_check_transform_string auth_transform_string "
        "auth_transform_string_detached authenticated_transform: bytes_equal compose error: hash_channel "
        "mod_mult mod_power transform_and_hash transform_channel transform_then_hash wipe_bytes "
        "wipe_string xor_bytes xor_string"},
Library{"Cryptokit.Hash", "blake3 blake3_256"},
Library{"Cryptokit.Hexa", "decode"},
Library{"Cstruct",
        "HE. buffer check_alignment check_bounds cut cuts debug drop exists fields fillv filter filter_map "
        "find find_sub fold for_all head hexdump hexdump_pp hexdump_to_buffer is_infix is_prefix is_suffix "
        "iter iter: map mapi of_bigarray shiftv span start start_pos stop stop_pos string sum_lengths tail "
        "take to_bigarray trim"},
Library{"Hex", "hexdump hexdump_s of_bigstring to_bigstring"},
Library{"Base64", "decode_sub encode_sub sub:"},
Library{"Z",
        "/| bin bprint congruent divexact divisible fac fac2 facM fib fits_nativeint format gcdext hamdist "
        "hash invert jacobi kronecker lcm legendre lucnum nextprime of_float of_nativeint of_substring "
        "of_substring_base output perfect_power perfect_square powm powm_sec primorial print "
        "probab_prime remove root rootrem round_to_float shift_right_trunc signed_extract size sprint sqrt "
        "sqrt_rem to_float to_nativeint version"},
