; The setup program, for the current user. windows_installer.py defines VERSION, FOLDER, ICON,
; KILOBYTES, OUTPUT, and REMOVALS: a script that deletes each of the bundle's files by name.

Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma

!include LogicLib.nsh
!include MUI2.nsh

!define CLASSES "Software\Classes"
!define DAY "Dockplan.Day"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Dockplan"
!define WINDOW "$INSTDIR\dockplan-gui.exe"
!define UNINSTALLER "uninstall.exe"
!define IN_USE 3

Name "Dockplan"
BrandingText "Dockplan ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\Dockplan"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "Dockplan"
VIAddVersionKey ProductVersion "${VERSION}"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey FileDescription "Dockplan setup"
VIAddVersionKey LegalCopyright ""

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_DIRECTORYPAGE_TEXT_TOP "Dockplan ${VERSION} is installed for you alone, and needs no \
  administrator.$\n$\nIt replaces any version that this setup installed before. Your days, your \
  site and your settings stay."
!define MUI_FINISHPAGE_TEXT "Dockplan is in the Start menu, and .dockplan files open with it."
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes the program. Your days, your site and your \
  settings stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows refuses to open a running program for writing. Going on would leave half a copy.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $9 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $9
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "${PROGRAM} cannot be \
      changed.$\n$\nIf Dockplan is open, close it and press Retry." /SD IDCANCEL IDRETRY`
      SetErrorLevel ${IN_USE}
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro WaitUntilAllClosed PLACE
  !insertmacro WaitUntilClosed "${PLACE}\dockplan-gui.exe"
  !insertmacro WaitUntilClosed "${PLACE}\dockplan.exe"
!macroend

!macro TellExplorer
  !define /redef ASSOCIATIONS_CHANGED 0x08000000
  System::Call "shell32::SHChangeNotify(i ${ASSOCIATIONS_CHANGED}, i 0, p 0, p 0)"
!macroend

Section
  !insertmacro WaitUntilAllClosed "$INSTDIR"
  ; Only the older version knows its own files, and one left behind might be loaded.
  ReadRegStr $0 HKCU "${ENTRY}" InstallLocation
  ${If} $0 != ""
  ${AndIf} ${FileExists} "$0\${UNINSTALLER}"
    !insertmacro WaitUntilAllClosed "$0"
    DetailPrint "Removing the version in $0"
    ExecWait '"$0\${UNINSTALLER}" /S _?=$0'
    Delete "$0\${UNINSTALLER}"
    RMDir "$0"
  ${EndIf}

  SetOutPath "$INSTDIR"
  File /r "${FOLDER}\*"
  WriteUninstaller "$INSTDIR\${UNINSTALLER}"

  ; A shortcut starts in the output path, where Save would otherwise offer to keep a day.
  SetOutPath "$DOCUMENTS"
  CreateDirectory "$SMPROGRAMS"
  CreateShortcut "$SMPROGRAMS\Dockplan.lnk" "${WINDOW}"

  WriteRegStr HKCU "${CLASSES}\.dockplan" "" "${DAY}"
  WriteRegStr HKCU "${CLASSES}\${DAY}" "" "Dockplan day"
  WriteRegStr HKCU "${CLASSES}\${DAY}\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${CLASSES}\${DAY}\shell\open\command" "" '"${WINDOW}" "%1"'
  !insertmacro TellExplorer

  WriteRegStr HKCU "${ENTRY}" DisplayName "Dockplan"
  WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" DisplayIcon "${WINDOW},0"
  WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\${UNINSTALLER}"'
  WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\${UNINSTALLER}" /S'
  WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${ENTRY}" NoModify 1
  WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro WaitUntilAllClosed "$INSTDIR"
  SetOutPath "$TEMP"
  !include /CHARSET=UTF8 "${REMOVALS}"
  Delete "$INSTDIR\${UNINSTALLER}"
  RMDir "$INSTDIR"

  Delete "$SMPROGRAMS\Dockplan.lnk"
  ReadRegStr $0 HKCU "${CLASSES}\.dockplan" ""
  ${If} $0 == "${DAY}"
    DeleteRegKey HKCU "${CLASSES}\.dockplan"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${DAY}"
  DeleteRegKey HKCU "${ENTRY}"
  !insertmacro TellExplorer
SectionEnd
