# The public interface is the two programs and the file formats, so no header or library is installed.
include(GNUInstallDirs)
set(packaging "${PROJECT_SOURCE_DIR}/resources/packaging")

install(TARGETS hypermatch hypermatch-cli)
install(TARGETS hypermatch-helper DESTINATION libexec/hypermatch)
install(FILES README.md LICENSE DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/hypermatch")
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/hypermatch")

if(UNIX AND NOT APPLE)
  install(FILES "${packaging}/copyright" DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/hypermatch")
  install(FILES "${packaging}/org.hypermatch.Hypermatch.desktop" DESTINATION "${CMAKE_INSTALL_DATADIR}/applications")
  install(FILES "${packaging}/org.hypermatch.Hypermatch.metainfo.xml" DESTINATION "${CMAKE_INSTALL_DATADIR}/metainfo")
  install(FILES "${packaging}/org.hypermatch.Hypermatch.xml" DESTINATION "${CMAKE_INSTALL_DATADIR}/mime/packages")
  install(FILES resources/icons/hypermatch.svg DESTINATION "${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps"
          RENAME org.hypermatch.Hypermatch.svg)
  foreach(page hypermatch.1 hypermatch-cli.1)
    file(ARCHIVE_CREATE OUTPUT "${PROJECT_BINARY_DIR}/${page}.gz" PATHS "${packaging}/${page}" FORMAT raw COMPRESSION GZip)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${packaging}/${page}")
    install(FILES "${PROJECT_BINARY_DIR}/${page}.gz" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  endforeach()
endif()

set(CPACK_PACKAGE_NAME hypermatch)
set(CPACK_PACKAGE_CONTACT "The Hypermatch maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Draw a model of items that arrive at random and leave together in weighted
hyperedges, see whether any policy can keep its queues bounded and why,
watch it run, and export plots and model files.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is loaded only at run time, and so is not found by looking at the programs.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, qt6-wayland, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "shared-mime-info, hicolor-icon-theme")
include(CPack)
