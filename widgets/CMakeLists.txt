hypermatch_sources(widget_sources)
add_library(hypermatch_widgets STATIC ${widget_sources})
set_target_properties(hypermatch_widgets PROPERTIES AUTOMOC ON)
target_link_libraries(hypermatch_widgets
  PUBLIC hypermatch_engine Qt6::Widgets Qt6::Svg Qt6::PrintSupport External::qcustomplot
  PRIVATE GIF::GIF)
if(NOT WIN32)
  target_compile_definitions(hypermatch_widgets PUBLIC QCUSTOMPLOT_USE_LIBRARY)
endif()
target_precompile_headers(hypermatch_widgets PRIVATE
  common/layouts.h common/text.h document/workspace.h
  <QApplication> <QCheckBox> <QComboBox> <QLabel> <QLineEdit> <QListWidget> <QMenu> <QMouseEvent> <QPainter>
  <QPushButton> <QTextBrowser> <QTimer>)
hypermatch_unity(hypermatch_widgets)
hypermatch_optimise(hypermatch_widgets 1)

file(GLOB icons CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/icons/*.svg")
qt_add_resources(hypermatch_widgets icons PREFIX / BASE "${PROJECT_SOURCE_DIR}/resources" FILES ${icons})
file(GLOB_RECURSE manual CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/*.md" "${PROJECT_SOURCE_DIR}/docs/*.png")
qt_add_resources(hypermatch_widgets manual PREFIX / BASE "${PROJECT_SOURCE_DIR}" FILES ${manual})
