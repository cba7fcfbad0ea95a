# Installs the manual page and the shells' completions, which the program writes from its own options.
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  message(STATUS "bigmul: the program cannot run here, so no manual page or completion is installed")
  return()
endif()

add_custom_target(bigmul_manual ALL)

function(bigmul_install_generated kind name folder)
  set(file ${CMAKE_CURRENT_BINARY_DIR}/${name})
  add_custom_command(OUTPUT ${file} COMMAND bigmul_program --generate ${kind} > ${file}
    DEPENDS bigmul_program)
  target_sources(bigmul_manual PRIVATE ${file})
  install(FILES ${file} DESTINATION ${folder})
endfunction()

bigmul_install_generated(man bigmul.1 ${CMAKE_INSTALL_MANDIR}/man1)
bigmul_install_generated(bash bigmul.bash ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
bigmul_install_generated(zsh _bigmul ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
bigmul_install_generated(fish bigmul.fish ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)

# Debian's zsh looks elsewhere under /usr.
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/_bigmul
  DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
