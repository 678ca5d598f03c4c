; Installs for the present user alone, so that it needs no administrator. The script "build" defines the capitals.
Target amd64-unicode
Name "Hypermatch ${VERSION}"
OutFile "${OUT}"
RequestExecutionLevel user
InstallDir "$LOCALAPPDATA\Programs\Hypermatch"
SetCompressor /SOLID lzma
ManifestDPIAware true

!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\Hypermatch"
!define KIND "Software\Classes\Hypermatch.Model"
!define MUI_ICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\hypermatch.exe"
!include MUI2.nsh
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro TellExplorer
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; the file associations have changed
!macroend

Section
  SetOutPath "$INSTDIR"
  File /r "${FOLDER}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut /NoWorkingDir "$SMPROGRAMS\Hypermatch.lnk" "$INSTDIR\hypermatch.exe"

  WriteRegStr HKCU "Software\Classes\.hmatch" "" "Hypermatch.Model"
  WriteRegStr HKCU "${KIND}" "" "Hypermatch model"
  WriteRegStr HKCU "${KIND}\DefaultIcon" "" "$INSTDIR\hypermatch.exe,0"
  WriteRegStr HKCU "${KIND}\shell\open\command" "" '"$INSTDIR\hypermatch.exe" "%1"'
  !insertmacro TellExplorer

  WriteRegStr HKCU "${LISTING}" DisplayName "Hypermatch"
  WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTING}" DisplayIcon "$INSTDIR\hypermatch.exe"
  WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
SectionEnd

Section Uninstall
  !include "${REMOVALS}" ; each file by name, so that a model that was saved among them stays
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Hypermatch.lnk"
  DeleteRegKey HKCU "Software\Classes\.hmatch"
  DeleteRegKey HKCU "${KIND}"
  DeleteRegKey HKCU "${LISTING}"
  !insertmacro TellExplorer
SectionEnd
